package dyntomo.reconstruct;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.Placement;
import dyntomo.projector.Projector;
import dyntomo.raster.Lattice;
import dyntomo.variational.Sequence;
import java.util.Arrays;
import java.util.List;

/**
 * How much of a movie is due to the side from which each of its moments was seen. A slow stage sees what changes from
 * one side only, and a movie that is smeared along those rays still predicts the views before and after them. So the
 * movie is scanned again twice, from the same directions and from a quarter turn on, and the two results are compared.
 */
final class SecondLook {
    private static final int MOTION_ROUNDS = 2;

    private final Resolution seen;
    private final List<List<Frame>> steps;
    private final ModelSearch.Found found;

    /** Takes the free steps that were found from some measurements. */
    SecondLook(Resolution seen, ModelSearch.Found found) {
        this.seen = seen;
        this.found = found;
        steps = seen.steps();
    }

    /** The difference between the two results, as a share of them. */
    double difference(Runnable heartbeat) {
        double[] same = seenFrom(0, heartbeat);
        double[] apart = Vectors.minus(seenFrom(90, heartbeat), same);
        double energy = Vectors.dot(same, same);
        return energy > 0 ? Math.sqrt(Vectors.dot(apart, apart) / energy) : 0;
    }

    private double[] seenFrom(double degrees, Runnable heartbeat) {
        Sequence sequence = seen.with(Threads.map(steps.size(), step -> scanned(step, degrees)))
                .empty();
        sequence.follow(found.fitted());
        Search.Found free = found.search();
        for (int round = 0; round <= (free.window() > 0 ? MOTION_ROUNDS : 0); round++) {
            if (round > 0) {
                sequence.followMotion(seen.window(free.window()));
            }
            sequence.solve(seen.weights(free.weights()), Effort.NORMAL.roughTolerance(), heartbeat);
        }
        return Vectors.toDoubles(Lattice.joined(sequence.images()));
    }

    private List<Frame> scanned(int step, double degrees) {
        if (steps.get(step).get(0).values().length == 0) {
            return steps.get(step);
        }
        Placement placement = steps.get(step).get(0).projector().placement().orElseThrow();
        Projector projector = placement
                .withViews(Vectors.map(placement.degrees(), angle -> angle + degrees), placement.times())
                .projector(seen.grid());
        int slices = Frame.slices(steps.get(step));
        return Arrays.stream(projector.projectEach(found.search().images().subList(step * slices, (step + 1) * slices)))
                .map(rays -> new Frame(projector, rays))
                .toList();
    }
}
