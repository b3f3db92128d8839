package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.motion.LucasKanade;
import dyntomo.parts.Cut;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import dyntomo.variational.CoupledRows;
import dyntomo.variational.TotalVariation;
import dyntomo.variational.Weights;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The main job: total variation in space, and in time along motion that is estimated from its own results, in turns.
 * A long scan is solved in overlapping windows that fade into each other, and so are slabs of coupled rows. {@link
 * SharpTuner} chooses the settings.
 */
public final class SharpReconstruction {
    /** A window has about so many pixels, whatever the memory, so that the result does not depend on the machine. */
    private static final int PIXELS_IN_WINDOW = 3 << 20;

    /** The weight from one coupled row to the next, over that in space. */
    private static final double ROW_WEIGHT = 0.5;

    /** The weights are chosen on one row. Coupled rows steady each other, and need only this share of them. */
    private static final double SHARE_WHEN_COUPLED = 0.7;

    private static final int ROWS_IN_SLAB = 8;
    private static final int ROWS_SHARED = 2;

    private final Problem problem;
    private final SharpSettings settings;
    /** The most weight in time while the motion is being found. More would hold the images to its early errors. */
    private final double strongestEarlyTie;

    public SharpReconstruction(Problem problem, SharpSettings settings) {
        this.problem = problem;
        this.settings = settings;
        strongestEarlyTie = 1.5 * Scales.of(Excerpt.of(problem, 8)).weight();
    }

    /** Refuses a job whose parts do not fit, before any work is spent on it. */
    static void requireMemory(Problem problem, boolean coupled) {
        Tiling tiling = tiling(problem, coupled);
        requireMemory(
                problem,
                Math.min(problem.rows(), tiling.rows().longest())
                        * Math.min(problem.frames(), tiling.steps().longest()));
    }

    private static void requireMemory(Problem problem, int planes) {
        Memory.require((double) TotalVariation.BYTES_PER_PIXEL * problem.grid().pixels() * planes, "size");
    }

    public Hyperstack run(Progress progress) {
        return job().run(progress).images();
    }

    /** The same work in parts, which can be kept or sent elsewhere. */
    public Job job() {
        return Job.of(problem, tiling(problem, settings.coupleRows()), this::solve);
    }

    private static Tiling tiling(Problem problem, boolean coupled) {
        Cut rows = coupled ? new Cut(problem.rows(), ROWS_IN_SLAB, ROWS_SHARED) : new Cut(problem.rows(), 1, 0);
        int frames = Numbers.clamp(
                PIXELS_IN_WINDOW / problem.grid().pixels() / Math.min(rows.longest(), problem.rows()), 24, 128);
        return new Tiling(problem.resultShape(), rows, new Cut(problem.frames(), frames, frames / 4));
    }

    private Hyperstack solve(Problem part, Progress progress) {
        requireMemory(part, part.resultShape().planes());
        int size = part.grid().size();
        List<TotalVariation> rows = IntStream.range(0, part.rows())
                .mapToObj(row -> new TotalVariation(size, part.row(row)))
                .toList();
        double factor = settings.smoothness() * (rows.size() > 1 ? SHARE_WHEN_COUPLED : 1);
        Weights weights = settings.weights().scaled(factor, factor);
        CoupledRows solver = new CoupledRows(rows, ROW_WEIGHT * weights.space());
        Effort effort = settings.effort();
        int rounds = settings.motion() ? effort.motionRounds() : 0;
        for (int round = 0; round <= rounds; round++) {
            double fraction = round / (rounds + 1.0);
            Runnable heartbeat = () -> progress.update("Reconstructing", fraction);
            for (int row = 0; round > 0 && row < rows.size(); row++) {
                heartbeat.run();
                TotalVariation sequence = rows.get(row);
                sequence.follow(new LucasKanade(settings.motionWindow()).estimate(sequence.images(), size));
            }
            double tie = Math.min(1, strongestEarlyTie / weights.time()) * (round == 0 ? 0.5 : 1);
            solver.solve(
                    round == rounds ? weights : weights.scaled(1, tie),
                    round == rounds ? effort.finalTolerance() : effort.roughTolerance(),
                    heartbeat);
        }
        List<List<float[]>> images = rows.stream().map(TotalVariation::images).toList();
        return Hyperstack.of(
                part.resultShape(), plane -> images.get(plane % images.size()).get(plane / images.size()));
    }
}
