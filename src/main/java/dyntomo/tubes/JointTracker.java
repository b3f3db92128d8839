package dyntomo.tubes;

import dyntomo.base.Progress;
import dyntomo.linalg.Minimum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Our own method. It takes the best whole path through what is left of the views, fits it, and takes it off, until no
 * path beats noise. After each, all tubes are fitted in turn against what the others leave, which is their joint fit.
 */
final class JointTracker {
    /** A path must have these log odds to be a tube. */
    private static final double SIGNIFICANT = 8;

    private static final int MOST_TUBES = 50;
    private static final int LONGEST_GROWTH = 12;

    private final Views views;
    private final TubeFit fit;
    private final boolean densityIsKnown;
    private final List<Tube> tubes = new ArrayList<>();
    private final Progress progress;
    private double density;

    JointTracker(Views views, @Nullable Double density, Progress progress) {
        this.views = views;
        this.progress = progress;
        this.density = Objects.requireNonNullElse(density, Double.NaN);
        densityIsKnown = density != null;
        fit = new TubeFit(views, progress);
    }

    /** Leaves the views as they were. */
    Tracks track(int parameters) {
        for (int searches = 0; ; searches++) {
            PathSearch.Found found =
                    PathSearch.best(views, Double.isNaN(density) ? null : density, parameters, progress);
            if (found.score() < SIGNIFICANT || tubes.stream().anyMatch(tube -> liesWithin(found.tube(), tube))) {
                break;
            }
            if (searches == MOST_TUBES) {
                progress.warn("The search stopped at " + MOST_TUBES + " tubes, and there may be more.");
                break;
            }
            density = found.density();
            add(unbridged(found.tube()));
            refine();
        }
        tubes.forEach(tube -> views.remove(tube, -density));
        return new Tracks(tubes, density, fit.smoothness());
    }

    /**
     * The best path may hop from one tube to another, through places where shadows cross. Those explain about half a
     * tube at best. This cuts a path where half is clearly likelier than all, and keeps its longest piece.
     */
    private Tube unbridged(Tube path) {
        double worst = 0;
        double sum = 0;
        int start = path.first();
        int from = start;
        int to = start;
        for (int slice = path.first(); slice < path.end(); slice++) {
            Views.Match match = views.match(slice, path.at(slice));
            start = sum < 0 ? start : slice;
            sum = Math.min(0, sum) + match.gain(density) - match.gain(density / 2);
            if (sum < worst) {
                worst = sum;
                from = start;
                to = slice + 1;
            }
        }
        if (worst > -SIGNIFICANT || to - from == path.sections().size()) {
            return path;
        }
        return unbridged(
                from - path.first() > path.end() - to ? path.over(path.first(), from) : path.over(to, path.end()));
    }

    /** Takes a path off the views, as a new tube or as more of one that it continues. */
    private void add(Tube path) {
        Tube whole = path;
        for (Tube tube : List.copyOf(tubes)) {
            Tube earlier = tube.first() < whole.first() ? tube : whole;
            Tube later = tube.first() < whole.first() ? whole : tube;
            Section end = earlier.at(earlier.end() - 1);
            Section start = later.at(later.first());
            if (Math.abs(later.first() - earlier.end()) <= LONGEST_GROWTH
                    && later.end() > earlier.end()
                    && end.contains(start.x(), start.y())) {
                views.remove(tube, -density);
                tubes.remove(tube);
                whole = earlier.followedBy(later);
            }
        }
        tubes.add(whole);
        views.remove(whole, density);
    }

    private void refine() {
        for (int round = 0; round < (densityIsKnown ? 3 : 12); round++) {
            List<List<Evidence>> evidence = new ArrayList<>();
            for (int index = 0; index < tubes.size(); index++) {
                views.remove(tubes.get(index), -density);
                Tube tube = fit.settled(tubes.get(index), density, Evidence.ALL_FREQUENCIES);
                tube = round == 0 ? tube : withBestEnds(tube);
                evidence.add(fit.evidence(tube, density, Evidence.ALL_FREQUENCIES));
                tubes.set(index, tube);
                views.remove(tube, density);
            }
            fit.learn(evidence);
            if (!densityIsKnown && Math.abs(Math.log(refitDensity())) < 0.003 && round >= 2) {
                return;
            }
        }
    }

    /** Density trades against radius, so it moves along with the radii that keep the mass. Returns its factor. */
    private double refitDensity() {
        tubes.forEach(tube -> views.remove(tube, -density));
        Function<Double, List<Tube>> thinned = factor -> tubes.stream()
                .map(tube -> thinned(tube, Math.pow(factor, -0.5)))
                .toList();
        double[] best = Minimum.search(
                        point -> -gain(thinned.apply(Math.exp(point[0])), density * Math.exp(point[0] + point[1])),
                        new double[2],
                        new Minimum.Effort(0.1, 0.003, 2, 30))
                .point();
        Collections.copy(tubes, thinned.apply(Math.exp(best[0])));
        double factor = Math.exp(best[0] + best[1]);
        density *= factor;
        tubes.forEach(tube -> views.remove(tube, density));
        return factor;
    }

    /** The log likelihood that some tubes add together. */
    private double gain(List<Tube> trial, double trialDensity) {
        double gain = 0;
        for (Tube tube : trial) {
            gain += IntStream.range(tube.first(), tube.end())
                    .mapToDouble(slice -> views.match(slice, tube.at(slice)).gain(trialDensity))
                    .sum();
            views.remove(tube, trialDensity);
        }
        trial.forEach(tube -> views.remove(tube, -trialDensity));
        return gain;
    }

    /** Grows or trims the ends for as long as that explains more. */
    private Tube withBestEnds(Tube start) {
        Tube tube = start;
        for (int round = 0; round < views.slices(); round++) {
            Tube longer = tube.over(
                    Math.max(0, tube.first() - LONGEST_GROWTH), Math.min(views.slices(), tube.end() + LONGEST_GROWTH));
            int middle = (tube.first() + tube.end()) / 2;
            int from = bestEnd(longer, middle, -1);
            int to = bestEnd(longer, middle, 1) + 1;
            boolean grew = from < tube.first() || to > tube.end();
            if (grew || to - from < tube.sections().size()) {
                tube = fit.settled(longer.over(from, to), density, Evidence.ALL_FREQUENCIES);
            }
            if (!grew) {
                break;
            }
        }
        return tube;
    }

    private int bestEnd(Tube tube, int middle, int direction) {
        int best = middle;
        double most = Double.NEGATIVE_INFINITY;
        double sum = 0;
        for (int slice = middle; tube.covers(slice); slice += direction) {
            sum += views.match(slice, tube.at(slice)).gain(density);
            boolean leaves = slice + direction < 0 || slice + direction == views.slices();
            double score = sum - (leaves ? 0 : PathSearch.endCost(views.slices()));
            if (score > most) {
                most = score;
                best = slice;
            }
        }
        return best;
    }

    private static Tube thinned(Tube tube, double factor) {
        return new Tube(
                tube.first(),
                tube.sections().stream()
                        .map(section -> {
                            double[] parameters = section.parameters().clone();
                            parameters[2] *= factor;
                            return new Section(parameters);
                        })
                        .toList(),
                tube.deviations());
    }

    /** A path that runs mostly inside a tube is that tube's misfit, and no tube of its own. */
    private static boolean liesWithin(Tube path, Tube tube) {
        return 2
                        * IntStream.range(path.first(), path.end())
                                .filter(slice -> tube.covers(slice)
                                        && tube.at(slice)
                                                .contains(
                                                        path.at(slice).x(),
                                                        path.at(slice).y()))
                                .count()
                > path.sections().size();
    }
}
