package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.deform.DeformationFit;
import dyntomo.deform.Knots;
import dyntomo.projector.Frame;
import dyntomo.projector.HeldOutViews;
import dyntomo.projector.Steps;
import dyntomo.projector.Turning;
import dyntomo.scan.Grid;
import dyntomo.variational.Coupling;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Holds the simpler models of change against the best free frames, on views that none of them has seen. A richer model
 * is taken only if it wins clearly.
 */
final class ModelSearch {
    /** The share by which a richer model must lower the error. A turning stage leaves few runs of views to judge by. */
    private static final double GAIN = 0.02;

    private static final double GAIN_WHEN_TURNING = 0.1;

    /** A model that is worse than another by this share at its first weight is given up. */
    private static final double HOPELESS = 0.3;

    private static final int MOST_STEPS = 4;

    private final Judge judge;
    private final List<List<Frame>> kept;
    private final SharpOptions given;
    private final Grid grid;
    private final Coupling coupling;
    private final Progress progress;
    private final double gain;
    private double fraction;

    /** A model with its settings, and how they did. */
    record Found(Model model, Knots knots, Search.Found search) {
        static Found ofFrames(Search.Found search) {
            return new Found(search.window() > 0 ? Model.FLOW : Model.IN_PLACE, Change.NO_KNOTS, search);
        }

        HeldOutViews.Miss error() {
            return search.error();
        }
    }

    /**
     * The winner.
     *
     * @param stillError the relative error of one image that stands still, or NaN if that was not tried
     * @param misfit see {@link Change}
     */
    record Outcome(Found best, double stillError, double misfit) {}

    ModelSearch(Judge judge, SharpOptions given, Grid grid, Coupling coupling, Progress progress) {
        this.judge = judge;
        this.given = given;
        this.grid = grid;
        this.coupling = coupling;
        this.progress = progress;
        kept = judge.kept();
        gain = Turning.of(kept.stream().map(frame -> frame.get(0)).toList()).isPresent() ? GAIN_WHEN_TURNING : GAIN;
    }

    /**
     * Tries every model that is allowed.
     *
     * @param free the best free frames
     * @param guess the weights for one image of all frames
     */
    Outcome best(Search.Found free, Weights guess) {
        List<Found> tried = new ArrayList<>();
        Map<Model, Double> misfits = new EnumMap<>(Model.class);
        double limit = free.weights().robust();
        if (given.allows(Model.STILL)) {
            Sequence still = new Sequence(grid.size(), Slabs.pooled(kept), coupling, given.constraints());
            Supplier<List<float[]>> images = () -> Collections.nCopies(kept.size(), still.images()).stream().flatMap(List::stream).toList();
            tried.add(new Found(Model.STILL, Change.NO_KNOTS, climbed(guess, free, weights -> {
                still.solve(weights, given.effort().roughTolerance(), this::beat);
                return judge.of(images.get(), limit);
            })));
            misfits.put(Model.STILL, Misfit.worst(kept, Misfit.projections(kept, step -> still.images())));
        }
        double stillError = tried.isEmpty() ? Double.NaN : tried.get(0).error().relative();
        fraction = 0.15;
        
        if ((given.allows(Model.DEFORMATION) || given.allows(Model.CRACKING)) && DeformationFit.isPossible(kept.stream().map(frame -> frame.get(0)).toList())) {
            DeformationFit fitter = new DeformationFit(kept, grid, coupling.spacing(), given.constraints(), this::beat);
            DeformationFit.Found motion = fitter.best(judge.left(), given.change().spaceCells(), given.change().timeCells());
            fraction = 0.6;
            Found carried = new Found(Model.DEFORMATION, motion.knots(), climbed(guess, free, weights -> {
                motion.fit().solve(weights, given.effort().roughTolerance(), this::beat);
                return judge.ofRays(motion.fit().predicted(), limit);
            }));
            System.err.println("DBG carried " + carried.error().relative() + " " + carried.error().gainOver(free.error()) + " " + carried.search.weights() + motion.knots() + " t=" + java.lang.management.ManagementFactory.getRuntimeMXBean().getUptime());
            misfits.put(Model.DEFORMATION, Misfit.worst(kept, motion.fit().predicted()));
            boolean helps = tried.isEmpty() || carried.error().beats(tried.get(0).error(), gain);
            if (given.allows(Model.DEFORMATION)) {
                tried.add(carried);
            }
            double lead = carried.error().gainOver(free.error());
            if (given.allows(Model.CRACKING) && (given.change().model() != null || (helps && lead < gain && lead > -2 * HOPELESS))) {
                tried.add(cracking(fitter, motion, free));
            }
        }
        if (given.allows(Found.ofFrames(free).model) || tried.isEmpty()) {
            tried.add(Found.ofFrames(free));
        }
        tried.sort(Comparator.comparing(Found::model));
        Found best = tried.get(0);
        for (Found richer : tried) {
            System.err.println("DBG " + richer.model + " " + richer.error().relative() + " " + richer.error().gainOver(best.error())+ " t=" + java.lang.management.ManagementFactory.getRuntimeMXBean().getUptime());
            best = richer.error().beats(best.error(), gain) ? richer : best;
        }
        return new Outcome(best, stillError, misfits.getOrDefault(best.model, 0.0));
    }

    private Found cracking(DeformationFit fitter, DeformationFit.Found motion, Search.Found free) {
        Sequence frames = new Sequence(grid.size(), kept, coupling, given.constraints());
        frames.follow(motion.fit().flows(Steps.of(kept), fitter.clock()));
        Search search = new Search(judge, given.withoutFlow(), free.weights(), progress.part(0.8, 1));
        return new Found(Model.CRACKING, motion.knots(), search.best(frames, 0, free.weights().softness(), 0));
    }

    /** Halves or doubles the weight for as long as that helps. Each solve goes on from the last. */
    private Search.Found climbed(Weights guess, Search.Found rival, Function<Weights, HeldOutViews.Miss> solved) {
        Search.Found best = new Search.Found(guess, 0, solved.apply(guess));
        if (given.spaceWeight() != null || (given.change().model() == null && best.error().gainOver(rival.error()) < -HOPELESS)) {
            return best;
        }
        for (double factor : new double[] {2, 0.5}) {
            for (int step = 0; step < MOST_STEPS; step++) {
                Weights weights = best.weights().scaled(factor, 1);
                Search.Found next = new Search.Found(weights, 0, solved.apply(weights));
                if (!next.error().beats(best.error(), 0.01)) {
                    break;
                }
                best = next;
            }
            if (!best.weights().equals(guess)) {
                break;
            }
        }
        return best;
    }

    private void beat() {
        progress.update("Choosing settings", fraction);
    }
}
