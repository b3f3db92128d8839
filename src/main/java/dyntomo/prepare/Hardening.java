package dyntomo.prepare;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Values;
import dyntomo.linalg.Banded;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.SharpOptions;
import dyntomo.reconstruct.SharpReconstruction;
import dyntomo.reconstruct.SharpSettings;
import dyntomo.reconstruct.SharpTuner;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Straightens line integrals that a beam of many energies has bent, by a polynomial through the origin, after G. T.
 * Herman, "Correction for beam hardening in computed tomography" (1979).
 *
 * @param factors of y, y^2 and so on
 */
public record Hardening(List<Double> factors) {
    private static final int HIGHEST_POWER = 6;
    private static final int SIZE = 128;
    private static final int FRAMES = 12;
    private static final int VIEWS = 90;
    private static final int ROUNDS = 3;

    /** A pixel below this share of the material's attenuation is air, and one within it of the whole is material. */
    private static final double MARGIN = 0.2;

    /** Thicknesses that the polynomial misses by more than this share are not those of one material. */
    private static final double LARGEST_MISFIT = 0.06;

    public Hardening {
        factors = List.copyOf(factors);
        if (factors.isEmpty() || factors.size() > HIGHEST_POWER || !(factors.get(0) > 0)) {
            throw new BadInputException("hardening needs 1 to " + HIGHEST_POWER
                    + " factors, of which the first is above 0. Give those of y, y^2 and so on, as "
                    + "in hardening=1,0.1, or hardening=fit.");
        }
    }

    /** Reads factors with commas between them. */
    public static Hardening parse(String text) {
        return new Hardening(Arrays.stream(text.split(",", -1))
                .map(factor -> Values.number("hardening", factor))
                .toList());
    }

    /**
     * The polynomial for an object of one material. That is reconstructed and thresholded, which gives each ray's
     * thickness. Thin parts keep their values, so the result is the attenuation of the beam as it enters.
     */
    public static Hardening fit(Scan measured, Progress progress) {
        if (BlindSpots.missingWedge(measured) > 0) {
            progress.warn("Some angles are missing, so the object's outline is unsure, and with it the hardening "
                    + "that is fitted and the level of the values. Fit it on a whole scan of this material, "
                    + "and give its factors.");
        }
        Scan binned =
                Cuts.binned(ClearRow.of(measured), Math.max(1, measured.shape().width() / SIZE));
        Scan scan = binned.shape().height() > VIEWS ? Cuts.thinned(binned, VIEWS) : binned;
        Grid grid = Grid.covering(scan.geometry(), Math.min(SIZE, scan.shape().width()), null);
        List<Frame> frames = Excerpt.of(Problem.of(scan, grid), FRAMES).frames();
        SharpOptions options = new SharpOptions(null, null, 0.0, null, null, false, 1, Effort.FAST);
        SharpSettings settings = SharpTuner.choose(
                        Problem.of(frames, grid), options, progress.part(0, 0.5).renamed("Fitting the hardening"))
                .settings();
        Hardening found = new Hardening(List.of(1.0));
        double misfit = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Hardening known = found;
            Hyperstack images = new SharpReconstruction(
                            Problem.of(
                                    frames.stream()
                                            .map(frame -> frame.with(known.applyTo(frame.values())))
                                            .toList(),
                                    grid),
                            settings)
                    .run(progress.part(0.5, 1).step(round, ROUNDS).renamed("Fitting the hardening"));
            List<double[]> rays = thicknesses(frames, images);
            double[] factors = polynomial(rays, 3);
            double deepest = rays.stream().mapToDouble(ray -> ray[0]).max().orElse(0);
            double[] steady = rises(factors, 1.3 * deepest) ? factors : polynomial(rays, 2);
            if (!rises(steady, deepest)) {
                throw new BadInputException(
                        "No rising curve fits this scan's values to its thickness. hardening=fit needs an "
                                + "object of one material in air. Give the factors instead.");
            }
            found = new Hardening(Arrays.stream(steady)
                    .mapToObj(factor -> Numbers.rounded(factor / steady[0]))
                    .toList());
            misfit = Math.sqrt(rays.stream()
                            .mapToDouble(ray -> Math.pow(at(steady, ray[0]) - ray[1], 2))
                            .sum()
                    / rays.stream().mapToDouble(ray -> ray[1] * ray[1]).sum());
        }
        if (misfit > LARGEST_MISFIT) {
            progress.warn("The values miss the thickness of one material by " + Math.round(100 * misfit)
                    + " %, so the hardening that was fitted is unsure. If there are several "
                    + "materials, give its factors instead.");
        }
        return found;
    }

    /** Planes are made when they are read. */
    public Scan applyTo(Scan scan) {
        return scan.with(
                Hyperstack.of(scan.shape(), index -> applyTo(scan.sinograms().plane(index))));
    }

    /** As {@link #parse} reads it. */
    @Override
    public String toString() {
        return factors.stream().map(Numbers::text).collect(Collectors.joining(","));
    }

    private float[] applyTo(float[] values) {
        double[] plain = factors.stream().mapToDouble(Double::doubleValue).toArray();
        return Vectors.toFloats(Vectors.map(Vectors.toDoubles(values), value -> at(plain, value)));
    }

    /** The value and the thickness of each ray that meets the material. */
    private static List<double[]> thicknesses(List<Frame> frames, Hyperstack images) {
        List<double[]> rays = new ArrayList<>();
        for (int index = 0; index < frames.size(); index++) {
            double[] image = Vectors.toDoubles(images.plane(index));
            double dense = Vectors.dot(image, image) / Arrays.stream(image).sum();
            double level = Medians.of(Arrays.stream(image).filter(value -> value > dense / 2));
            double[] material =
                    Vectors.map(image, value -> Numbers.clamp((value / level - MARGIN) / (1 - 2 * MARGIN), 0, 1));
            Frame frame = frames.get(index);
            float[] thickness = frame.projector().project(Vectors.toFloats(material));
            IntStream.range(0, thickness.length)
                    .filter(ray -> frame.isMeasured(ray) && thickness[ray] > 0)
                    .forEach(ray -> rays.add(new double[] {frame.values()[ray], thickness[ray]}));
        }
        return rays;
    }

    private static double[] polynomial(List<double[]> rays, int powers) {
        Banded fit = new Banded(powers, powers);
        rays.forEach(ray -> fit.addSquare(
                1,
                0,
                IntStream.rangeClosed(1, powers)
                        .mapToDouble(power -> Math.pow(ray[0], power))
                        .toArray(),
                ray[1]));
        return fit.solve();
    }

    private static boolean rises(double[] factors, double upTo) {
        return factors[0] > 0
                && IntStream.range(0, 20)
                        .allMatch(step -> at(factors, upTo * (step + 1) / 20) > at(factors, upTo * step / 20));
    }

    private static double at(double[] factors, double value) {
        double sum = 0;
        for (int power = factors.length - 1; power >= 0; power--) {
            sum = (sum + factors[power]) * value;
        }
        return sum;
    }
}
