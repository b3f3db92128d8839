package dyntomo.tubes;

import dyntomo.base.Progress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Frequency-Space Recursive Smoother, for one tube through all slices. A low Fourier component is nearly linear in
 * the tube's place over a wide range, so taking them in from the lowest up keeps each linearisation valid.
 */
final class FrequencySmoother {
    /** Past this many radians across its radius, a component holds next to nothing of a tube. */
    private static final double LAST_PHASE = 16;

    private FrequencySmoother() {}

    static Tracks track(Views views, double density, int parameters, @Nullable Integer frequencies, Progress progress) {
        int bins = views.rays(0).bins();
        double mass = IntStream.range(0, views.slices())
                        .boxed()
                        .flatMapToDouble(slice -> Arrays.stream(views.residual(slice)))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0)
                * bins;
        double radius = Math.max(1, Math.sqrt(Math.max(0, mass) / (Math.PI * density)));
        Section centred = new Section(Arrays.copyOf(new double[] {0, 0, radius}, parameters));
        Tube tube = Tube.exact(0, Collections.nCopies(views.slices(), centred));
        TubeFit fit = new TubeFit(views, 0, progress);
        int useful = (int) Math.ceil(LAST_PHASE * bins / (2 * Math.PI * radius));
        int last = Math.min((bins - 1) / 2, Objects.requireNonNullElse(frequencies, useful));
        for (int frequency = 1; frequency <= last; frequency++) {
            tube = fit.settled(tube, density, frequency);
            if (frequency == last || (frequency >= 4 && Integer.bitCount(frequency) == 1)) {
                fit.assume(fit.smoothness().learned(List.of(fit.evidence(tube, density, frequency))));
                tube = fit.settled(tube, density, frequency);
            }
        }
        return new Tracks(List.of(tube), density, parameters == Section.ELLIPSE, fit.smoothness());
    }
}
