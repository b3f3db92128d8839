package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import dyntomo.variational.TotalVariation;
import dyntomo.variational.Weights;
import java.util.List;

/**
 * The main job: total variation in space, and in time along motion that is estimated from its own results, in turns.
 * A long scan is solved in overlapping windows that fade into each other. {@link SharpTuner} chooses the settings.
 */
public final class SharpReconstruction {
    /** A window has about so many pixels, whatever the memory, so that the result does not depend on the machine. */
    private static final int PIXELS_IN_WINDOW = 3 << 20;

    private final Problem problem;
    private final SharpSettings settings;

    /** The most weight in time while the motion is being found. More would hold the images to its early errors. */
    private final double strongestEarlyTie;

    public SharpReconstruction(Problem problem, SharpSettings settings) {
        requireMemory(problem);
        this.problem = problem;
        this.settings = settings;
        strongestEarlyTie = 1.5 * Scales.of(Excerpt.of(problem, 8)).weight();
    }

    static void requireMemory(Problem problem) {
        double window = (double) TotalVariation.BYTES_PER_PIXEL * problem.grid().pixels() * windowLength(problem);
        Memory.require(window + problem.resultShape().bytes(), "size");
    }

    public Movie run(Progress progress) {
        Movie movie = new Movie(problem.resultShape());
        int frames = problem.frames();
        int longest = windowLength(problem);
        int overlap = frames > longest ? longest / 4 : 0;
        int count = Numbers.partsOf(frames - overlap, longest - overlap);
        for (int row = 0; row < problem.rows(); row++) {
            for (int window = 0; window < count; window++) {
                int from = (int) ((long) (frames - overlap) * window / count);
                int to = (int) ((long) (frames - overlap) * (window + 1) / count) + overlap;
                List<float[]> images = solve(
                        problem.row(row).subList(from, to),
                        progress.step(row, problem.rows()).step(window, count));
                for (int index = 0; index < images.size(); index++) {
                    float share = window > 0 && index < overlap ? fade((index + 0.5) / overlap) : 1;
                    blend(images.get(index), share, movie.plane(movie.shape().plane(row, from + index)));
                }
            }
        }
        return movie;
    }

    private static int windowLength(Problem problem) {
        return Math.min(
                problem.frames(),
                Numbers.clamp(PIXELS_IN_WINDOW / problem.grid().pixels(), 24, 128));
    }

    private List<float[]> solve(List<Frame> frames, Progress progress) {
        int size = problem.grid().size();
        TotalVariation solver = new TotalVariation(size, frames);
        Weights weights = settings.weights().scaled(settings.smoothness(), settings.smoothness());
        Effort effort = settings.effort();
        int rounds = settings.motion() ? effort.motionRounds() : 0;
        for (int round = 0; round <= rounds; round++) {
            if (round > 0) {
                solver.follow(new LucasKanade(settings.motionWindow()).estimate(solver.images(), size));
            }
            double fraction = round / (rounds + 1.0);
            double tie = Math.min(1, strongestEarlyTie / weights.time()) * (round == 0 ? 0.5 : 1);
            solver.solve(
                    round == rounds ? weights : weights.scaled(1, tie),
                    round == rounds ? effort.finalTolerance() : effort.roughTolerance(),
                    () -> progress.update("Reconstructing", fraction));
        }
        return solver.images();
    }

    /** Rises from 0 to 1, and is flat at both ends, where one window is poor. */
    private static float fade(double position) {
        return (float) (position * position * (3 - 2 * position));
    }

    private static void blend(float[] image, float share, float[] plane) {
        for (int pixel = 0; pixel < plane.length; pixel++) {
            plane[pixel] = share * image[pixel] + (1 - share) * plane[pixel];
        }
    }
}
