package dyntomo.projector;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A sliding run of frames whose views are pooled, as if the object stood still while they were measured. */
public record Window(int frames) {
    public Window {
        Require.within("window", frames, 1, Shape.MOST_PLANES);
    }

    /** The frames that it holds in a scan of so many. */
    public int length(int total) {
        return Math.min(frames, total);
    }

    /** The run centred on a frame, or half a frame earlier. At the ends of the scan it stops and does not shrink. */
    public int[] around(int frame, int total) {
        int length = length(total);
        int first = Numbers.clamp(frame - length / 2, 0, total - length);
        return IntStream.range(first, first + length).toArray();
    }

    /** The problem in which each frame has all the views of its run. */
    public Problem pool(Problem problem) {
        int length = length(problem.frames());
        if (length == 1) {
            return problem;
        }
        Shape single = problem.sinograms().shape();
        Require.within("window", frames, 1, Math.floorDiv(Shape.LARGEST_PLANE, single.planeSize()));
        Shape shape = single.withPlane(single.width(), single.height() * length);
        Memory.require(100.0 * shape.planeSize() * Threads.available(), "window");
        UnaryOperator<Hyperstack> pooling = planes -> Hyperstack.of(shape, plane -> {
            float[] pooled = new float[shape.planeSize()];
            int filled = 0;
            for (int frame : around(plane / shape.rows(), shape.steps())) {
                int rays = problem.projectors().apply(frame).rayCount();
                System.arraycopy(planes.plane(single.plane(plane % shape.rows(), frame)), 0, pooled, filled, rays);
                filled += rays;
            }
            Arrays.fill(pooled, filled, pooled.length, Float.NaN);
            return pooled;
        });
        return problem.rearranged(
                pooling,
                frame -> new StackedProjector(Arrays.stream(around(frame, shape.steps()))
                        .mapToObj(problem.projectors())
                        .toList()));
    }
}
