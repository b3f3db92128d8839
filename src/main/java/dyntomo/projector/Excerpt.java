package dyntomo.projector;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A run of frames of one detector row, on which settings are tried. It is where the scan has the most signal, as the
 * first frames of a log, or the outer rows of a detector, may see only air.
 */
public record Excerpt(int row, int firstFrame, List<Frame> frames) {
    /** So many rows, and so many places in time, are compared. */
    private static final int CANDIDATES = 7;

    /** Picks up to so many frames. */
    public static Excerpt of(Problem problem, int wanted) {
        int length = Math.min(wanted, problem.frames());
        Excerpt best = null;
        double most = -1;
        for (int row : spread(problem.rows())) {
            for (int first : spread(problem.frames() - length + 1)) {
                List<Frame> frames = List.copyOf(problem.row(row).subList(first, first + length));
                Excerpt candidate = new Excerpt(row, first, frames);
                // Only a clear gain moves the excerpt, so rounding and noise do not.
                if (candidate.measuredCount() > 0 && candidate.energy() > 1.2 * most) {
                    best = candidate;
                    most = candidate.energy();
                }
            }
        }
        if (best == null) {
            throw new BadInputException("The scan has no measurements where it was sampled: every value is NaN or "
                    + "infinite. Check how it was prepared, or crop it to the measured part.");
        }
        return best;
    }

    /** The root mean square of the measurements, or 1 if all are zero. */
    public double signal() {
        double energy = energy();
        return energy > 0 ? Math.sqrt(energy / measuredCount()) : 1;
    }

    /** The value of the flat image that gives measurements as large as these. */
    public double level() {
        double flat = 0;
        for (Frame frame : frames) {
            float[] lengths = frame.rayLengths();
            for (int ray = 0; ray < lengths.length; ray++) {
                flat += frame.weight(ray) * lengths[ray] * lengths[ray];
            }
        }
        if (flat == 0) {
            throw new BadInputException("No measured ray crosses the image. Check axis, pitch, size and pixel.");
        }
        return signal() / Math.sqrt(flat / measuredCount());
    }

    /** Whether the negative measurements are too large to be noise of a given deviation. */
    public boolean isSigned(double noise) {
        return frames.stream()
                        .flatMapToDouble(frame -> Arrays.stream(Vectors.toDoubles(frame.values())))
                        .filter(value -> value < 0 && Double.isFinite(value))
                        .map(value -> value * value)
                        .sum()
                > measuredCount() * Math.pow(Math.max(noise, 0.02 * signal()), 2);
    }

    /** For a method that is told that nothing is negative. */
    public void warnIfSigned(Progress progress) {
        if (isSigned(Noise.deviation(frames))) {
            progress.warn("The scan has negative values beyond its noise, which no object of positive attenuation "
                    + "gives. If it holds phase or a difference, give nonnegative=false. Otherwise check its flats.");
        }
    }

    /** The same frames with rays joined, so that about so many of a view cross the grid. */
    public Excerpt binnedTo(double raysAcross) {
        Frame sample = frames.get(0);
        float[] lengths = sample.rayLengths();
        long crossing = IntStream.range(0, lengths.length)
                .filter(ray -> lengths[ray] > 0)
                .count();
        int factor =
                (int) Math.max(1, crossing / raysAcross / sample.projector().viewCount());
        return new Excerpt(
                row,
                firstFrame,
                frames.stream().map(frame -> BinnedProjector.of(frame, factor)).toList());
    }

    public long measuredCount() {
        return frames.stream().mapToLong(Frame::measuredCount).sum();
    }

    private double energy() {
        return frames.stream().mapToDouble(Frame::energy).sum();
    }

    /** Evenly spread indices below a count, the middle one first. */
    private static int[] spread(int count) {
        return IntStream.range(0, CANDIDATES)
                .map(i -> (int) ((i + CANDIDATES / 2) % CANDIDATES * (count - 1L) / (CANDIDATES - 1)))
                .distinct()
                .toArray();
    }
}
