package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.parts.Job;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import dyntomo.variational.Coupling;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.List;

/**
 * The main job: total variation in space, and in time along motion that is estimated from its own results, in turns.
 * It is solved in {@link Slabs} that fade into each other. {@link SharpTuner} chooses the settings.
 */
public final class SharpReconstruction {
    /** The weights are chosen on one row. Tied rows steady each other, and need only this share of them. */
    private static final double SHARE_WHEN_TIED = 0.7;

    private final Problem problem;
    private final SharpSettings settings;
    private final Coupling coupling;
    /** The most weight in time while the motion is being found. More would hold the images to its early errors. */
    private final double strongestEarlyTie;

    public SharpReconstruction(Problem problem, SharpSettings settings) {
        this.problem = problem;
        this.settings = settings;
        coupling = Slabs.coupling(problem, settings.coupling());
        strongestEarlyTie = 1.5 * Scales.of(Excerpt.of(problem, 8)).weight();
    }

    public Hyperstack run(Progress progress) {
        return job().run(progress).images();
    }

    /** The same work in parts, which can be kept or sent elsewhere. */
    public Job job() {
        return Job.of(problem, Slabs.of(problem, coupling.kind()), this::solve);
    }

    private Hyperstack solve(Problem part, Progress progress) {
        Memory.require(Slabs.bytes(part, coupling.kind(), part.resultShape().planes()), "size");
        List<List<Frame>> frames = Slabs.frames(part, Slabs.isStill(problem, coupling.kind()));
        Sequence sequence = new Sequence(part.grid().size(), frames, coupling, settings.constraints());
        boolean tied = coupling.kind() == Coupling.Kind.TIED && part.rows() > 1;
        double factor = settings.smoothness() * (tied ? SHARE_WHEN_TIED : 1);
        Weights weights = settings.weights().scaled(factor, factor);
        Effort effort = settings.effort();
        int rounds = settings.motion() && frames.size() > 1 ? effort.motionRounds() : 0;
        for (int round = 0; round <= rounds; round++) {
            double fraction = round / (rounds + 1.0);
            Runnable heartbeat = () -> progress.update("Reconstructing", fraction);
            if (round > 0) {
                heartbeat.run();
                sequence.followMotion(settings.motionWindow());
            }
            double tie = Math.min(1, strongestEarlyTie / weights.time()) * (round == 0 ? 0.5 : 1);
            sequence.solve(
                    round == rounds ? weights : weights.scaled(1, tie),
                    round == rounds ? effort.finalTolerance() : effort.roughTolerance(),
                    heartbeat);
        }
        return Hyperstack.of(part.resultShape(), sequence.images()::get);
    }
}
