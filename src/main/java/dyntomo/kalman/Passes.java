package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.linalg.NotPositiveDefiniteException;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.HeldOutViews;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The iterated filter and smoother, algorithm 4.1 of Keating and Pasha (see {@link Learning}). With the safeguard, the
 * passes run without some of the views and stop when they no longer predict those better. The best pass's model then
 * smooths all views.
 */
final class Passes {
    /** A pass must beat the best so far by this share, as the final run also gains from the views left out. */
    private static final double GAIN = 0.04;

    /** So many passes in a row may fail to gain. */
    private static final int PATIENCE = 2;

    private final Learning learning;
    private final List<Supplier<double[]>> table;
    private final Progress progress;

    Passes(Learning learning, List<Supplier<double[]>> table, Progress progress) {
        this.learning = learning;
        this.table = table;
        this.progress = progress;
    }

    /** Works out the rows that passes have left. */
    static Table table(List<Supplier<double[]>> rows) {
        Table table = new Table("row", "pass", "misfit", "held_out_error", "model_noise", "noise", "kept");
        rows.forEach(row -> table.add(row.get()));
        return table;
    }

    /** The listener meets the covariances of the pass that gives the result. */
    void run(Sweep sweep, Sweep.@Nullable Listener listener) {
        if (!learning.learns()) {
            sweep.smooth(listener, progress);
            // Whatever goes wrong in any frame is carried back to the first.
            if (!Arrays.stream(sweep.image(0, 0)).allMatch(Double::isFinite)) {
                throw new NotPositiveDefiniteException();
            }
            table.add(() -> figures(sweep.rows().get(0), 1, sweep, Double.NaN, true));
        } else if (learning.safeguard()) {
            runGuarded(sweep, listener, progress.step(learning.passes(), learning.passes() + 1));
        } else {
            runUnguarded(sweep, listener);
        }
    }

    private void runGuarded(Sweep plain, Sweep.@Nullable Listener listener, Progress finish) {
        Sweep best = plain.with(bestModel(plain));
        if (!learning.usesDmd() || best.model().equals(plain.model())) {
            best.smooth(listener, finish);
            return;
        }
        // DMD leaves a pattern along the patches' edges, which only views along the rows and columns could reveal.
        // The mean with the plain result is at least as good as the two are on average, and mostly better than both.
        plain.smooth(null, finish.part(0, 0.2));
        List<float[]> first = plain.results();
        best.smooth(listener, finish.part(0.2, 1));
        for (int frame = 0; frame < first.size(); frame++) {
            double[] sum = Vectors.toDoubles(best.result(0, frame));
            Vectors.addScaled(1, Vectors.toDoubles(first.get(frame)), sum, sum.length);
            best.store(0, frame, Vectors.scaled(0.5, sum));
        }
    }

    private void runUnguarded(Sweep first, Sweep.@Nullable Listener listener) {
        Sweep sweep = first;
        for (int pass = 1; pass <= learning.passes(); pass++) {
            boolean last = pass == learning.passes();
            try {
                StateModel next = pass(sweep, last, listener, progress.step(pass - 1, learning.passes()));
                double[] figures = figures(first.rows().get(0), pass, sweep, Double.NaN, last);
                table.add(() -> figures);
                sweep = sweep.with(next);
            } catch (NotPositiveDefiniteException lost) {
                if (pass == 1) {
                    throw lost;
                }
                throw new BadInputException(
                        "Learning broke down in pass " + pass + ". Use fewer passes, or safeguard=true.", lost);
            }
        }
    }

    private StateModel bestModel(Sweep whole) {
        int row = whole.rows().get(0);
        HeldOutViews views = new HeldOutViews(whole.problem().row(row));
        Sweep sweep = whole.on(views.kept());
        StateModel best = whole.model();
        HeldOutViews.Miss bestMiss = null;
        int bestPass = 1;
        List<double[]> rows = new ArrayList<>();
        try {
            for (int pass = 1; views.canJudge() && pass <= Math.min(learning.passes(), bestPass + PATIENCE); pass++) {
                boolean last = pass == learning.passes();
                StateModel next = pass(sweep, last, null, progress.step(pass - 1, learning.passes() + 1));
                HeldOutViews.Miss miss = views.of(sweep.results()).ofDetail();

                if (bestMiss == null || miss.beats(bestMiss, GAIN)) {
                    best = sweep.model();
                    bestMiss = miss;
                    bestPass = pass;
                }
                rows.add(figures(row, pass, sweep, miss.relative(), false));
                sweep = sweep.with(next);
            }
        } catch (NotPositiveDefiniteException lost) {
            progress.warn("Learning broke down after pass " + rows.size() + ". The best pass before that is kept.");
        }
        for (int pass = 1; pass <= rows.size(); pass++) {
            double[] figures = rows.get(pass - 1);
            figures[figures.length - 1] = pass == bestPass ? 1 : 0;
            table.add(() -> figures);
        }
        if (bestPass == 1) {
            progress.warn("No later pass predicted the views left out clearly better, so the first is kept.");
        }
        return best;
    }

    private StateModel pass(Sweep sweep, boolean last, Sweep.@Nullable Listener listener, Progress part) {
        if (!last) {
            return Lessons.learn(sweep, learning, part);
        }
        sweep.smooth(listener, part);
        return sweep.model();
    }

    /** The relative residual, and the root mean variances that the pass assumed. */
    private static double[] figures(int row, int pass, Sweep sweep, double heldOutError, boolean kept) {
        StateModel model = sweep.model();
        double misfit = 0;
        double energy = 0;
        DoubleSummaryStatistics changes = new DoubleSummaryStatistics();
        DoubleSummaryStatistics noises = new DoubleSummaryStatistics();
        for (int index = 0; index < sweep.problem().frames(); index++) {
            Frame frame =
                    sweep.problem().frame(sweep.rows().subList(0, 1), index).get(0);
            double[] residual = frame.residual(sweep.result(0, index));
            misfit += Vectors.dot(residual, residual);
            energy += frame.energy();
            IntStream.range(0, residual.length)
                    .filter(frame::isMeasured)
                    .mapToDouble(model.noises().apply(index))
                    .forEach(noises);
            if (index > 0 && model.transitions().apply(index) instanceof PixelTransition learned) {
                Arrays.stream(learned.precisions()).forEach(precision -> changes.accept(1 / precision));
            }
        }
        if (!Double.isFinite(misfit)) {
            throw new NotPositiveDefiniteException();
        }
        double modelNoise = changes.getCount() > 0
                ? Math.sqrt(changes.getAverage())
                : model.settings().modelNoise();
        return new double[] {
            row + 1,
            pass,
            Math.sqrt(misfit / energy),
            heldOutError,
            modelNoise,
            Math.sqrt(noises.getAverage()),
            kept ? 1 : 0
        };
    }
}
