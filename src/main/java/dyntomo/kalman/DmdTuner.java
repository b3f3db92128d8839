package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.NotPositiveDefiniteException;
import dyntomo.projector.Excerpt;
import dyntomo.projector.HeldOutViews;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Chooses the patch and zeta of DMD by how well a second pass predicts views left out, on a few frames at low rank. */
final class DmdTuner {
    private static final int FRAMES = 8;
    private static final int RANK = 250;

    /** Each zeta is tried as a share of the squared norm of a typical patch. */
    private static final double[] SHARES = {0.01, 0.1, 1};

    private DmdTuner() {}

    static Learning complete(Problem problem, KalmanSettings settings, Learning given, Progress progress) {
        boolean patched = given.motion() == Learning.MotionModel.PATCH_DMD;
        boolean open = (patched && given.patch() == null) || (given.usesDmd() && given.zeta() == null);
        if (!open || !given.learns()) {
            return given;
        }
        int size = problem.grid().size();
        Excerpt excerpt = Excerpt.of(problem, FRAMES);
        HeldOutViews views = new HeldOutViews(excerpt.frames());
        Problem training = Problem.of(views.kept(), problem.grid());
        KalmanSettings coarse = settings.withRank(Math.min(RANK, settings.rank()));
        Sweep sweep = new Sweep(
                training,
                List.of(0),
                StateModel.of(coarse, size),
                List.of(new double[size * size]),
                new Movie(training.resultShape()));
        int small = Math.max(2, size / 64);
        IntStream patches = !patched
                ? IntStream.of(size)
                : given.patch() != null ? IntStream.of(given.patch()) : IntStream.of(small, 2 * small);
        List<Learning> candidates = patches.boxed()
                .flatMap(patch -> Arrays.stream(SHARES)
                        .map(share -> Numbers.rounded(share * Math.pow(Math.min(patch, size) * excerpt.level(), 2)))
                        .mapToObj(zeta -> new Learning(
                                given.passes(),
                                given.em(),
                                given.motion(),
                                Objects.requireNonNullElse(given.zeta(), zeta),
                                patched ? patch : null,
                                given.safeguard())))
                .distinct()
                .toList();
        Learning best = candidates.get(0);
        HeldOutViews.Miss bestMiss = null;
        for (int index = 0; views.canJudge() && index < candidates.size(); index++) {
            Progress part = progress.step(index, candidates.size());
            try {
                sweep.with(Lessons.learn(sweep, candidates.get(index), part.step(0, 2)))
                        .smooth(null, part.step(1, 2));
            } catch (NotPositiveDefiniteException lost) {
                continue;
            }
            HeldOutViews.Miss miss = views.of(sweep.results()).ofDetail();
            if (bestMiss == null || miss.gainOver(bestMiss) > 0) {
                best = candidates.get(index);
                bestMiss = miss;
            }
        }
        return best;
    }
}
