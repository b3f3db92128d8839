package dyntomo.motion;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Mmgks;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;

/**
 * The flow from each step of a series to the next. Detector rows, or slices, are followed separately.
 *
 * @param right pixels moved right
 * @param down pixels moved down
 */
public record MotionField(Movie right, Movie down) {
    /** What an estimator holds for each pixel, besides the solver's subspace. */
    private static final int BYTES_PER_PIXEL = 100;

    /** Refuses a series without a second step, or one whose flow and so many further results would not fit. */
    public static void check(Shape series, int furtherResults) {
        Shape shape = shapeFor(series);
        double pixels = shape.planeSize();
        int atOnce = Math.min(Threads.available(), shape.planes());
        Memory.require(
                (2 + furtherResults) * shape.bytes()
                        + atOnce * (Mmgks.bytes(2 * pixels, pixels, 4 * pixels) + BYTES_PER_PIXEL * pixels),
                "the size of the frames, or their number");
    }

    public static MotionField of(Hyperstack series, FlowMethod method, Progress progress) {
        Shape shape = shapeFor(series.shape());
        MotionField field = new MotionField(new Movie(shape), new Movie(shape));
        Threads.forEach(shape.planes(), plane -> {
            Flow flow = method.after(series, plane, progress.step(plane, shape.planes()));
            field.right.setPlane(plane, flow.right());
            field.down.setPlane(plane, flow.down());
        });
        return field;
    }

    /** One step fewer, along the same axis. */
    static Shape shapeFor(Shape series) {
        if (series.steps() < 2) {
            throw new BadInputException("The image has one frame, so nothing can move. Give a stack of two or more.");
        }
        return series.frames() > 1
                ? new Shape(series.width(), series.height(), series.slices(), series.frames() - 1)
                : new Shape(series.width(), series.height(), series.slices() - 1, 1);
    }

    /** The length of each pixel's motion, given the speeds of one pixel a step to the right and downwards. */
    public Movie speed(double across, double along) {
        Movie speed = new Movie(right.shape());
        Threads.forEach(right.shape().planes(), plane -> {
            float[] lengths = new float[right.shape().planeSize()];
            float[] x = right.plane(plane);
            float[] y = down.plane(plane);
            for (int pixel = 0; pixel < lengths.length; pixel++) {
                lengths[pixel] = (float) Math.hypot(across * x[pixel], along * y[pixel]);
            }
            speed.setPlane(plane, lengths);
        });
        return speed;
    }
}
