package dyntomo.motion;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Mmgks;
import dyntomo.raster.Lattice;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The flow from each step of a series to the next. That of a long series lies in temporary files.
 *
 * @param channels pixels moved right, pixels moved down, and slices moved deeper if the slices are one volume
 */
public record MotionField(List<Movie> channels) {
    /** What an estimator holds for each pixel, besides the solver's subspace. */
    private static final int BYTES_PER_PIXEL = 100;

    /** The robust method holds up to 28 floats for each voxel. */
    private static final int BYTES_PER_VOXEL = 112;

    /** Slices that lie more pixels apart, or as many times closer, are tied as if they lay at this limit. */
    private static final double FARTHEST = 8;

    /** A volume lies in one array. */
    private static final int MOST_VOXELS = 1 << 30;

    /** Refuses a series without a second step, or with frames that are too large. Their number does not count. */
    public static void check(Shape series) {
        Memory.require(workingBytes(shapeFor(series)), "the size of the frames");
    }

    private static double workingBytes(Shape field) {
        double pixels = field.planeSize();
        int atOnce = Math.min(Threads.available(), field.planes());
        return atOnce * (Mmgks.bytes(2 * pixels, pixels, 4 * pixels) + BYTES_PER_PIXEL * pixels);
    }

    /** The same for {@link #ofVolumes}. */
    public static void checkVolumes(Shape series) {
        if (series.frames() < 2) {
            throw new BadInputException("The image has one time point, and volume=true needs two or more volumes. "
                    + "Join them along T, with Image > Stacks > Tools > Concatenate. If the stack holds them one after "
                    + "another, give its slices and frames in Image > Properties.");
        }
        if (series.slices() < 2) {
            throw new BadInputException("The image has one slice, so nothing can move deeper. Leave volume out, or "
                    + "give its slices and frames in Image > Properties.");
        }
        double voxels = (double) series.planeSize() * series.slices();
        if (voxels > MOST_VOXELS) {
            throw new BadInputException("A volume of " + series.width() + " x " + series.height() + " x "
                    + series.slices() + " is past the limit of 2^30 voxels. Crop or bin it.");
        }
        Memory.require(BYTES_PER_VOXEL * voxels, "the size of the volumes by cropping or binning");
    }

    /** Follows each detector row, or slice, separately. */
    public static MotionField of(Hyperstack series, FlowMethod method, Progress progress) {
        Shape shape = shapeFor(series.shape());
        MotionField field = new MotionField(Movie.several(shape, 2, workingBytes(shape)));
        Threads.forEach(
                shape.planes(),
                plane -> field.set(plane, method.after(series, plane, progress.step(plane, shape.planes()))));
        return field;
    }

    /**
     * Follows the slices as one volume, by the robust method. The threads share one pair at a time, so the memory does
     * not grow with them.
     *
     * @param depth how many pixels apart the slices lie
     */
    public static MotionField ofVolumes(Hyperstack series, double depth, Progress progress) {
        Shape shape = shapeFor(series.shape());
        MotionField field =
                new MotionField(Movie.several(shape, 3, (double) BYTES_PER_VOXEL * shape.planeSize() * shape.slices()));
        Progress shown = progress.warningOnce();
        Level before = volume(series, 0, depth);
        for (int frame = 0; frame < shape.frames(); frame++) {
            Level after = volume(series, frame + 1, depth);
            field.set(shape.slices() * frame, new RobustFlow(shown.step(frame, shape.frames())).between(before, after));
            before = after;
        }
        return field;
    }

    private static Level volume(Hyperstack series, int frame, double depth) {
        Shape shape = series.shape();
        return Level.of(
                Lattice.joined(IntStream.range(0, shape.slices())
                        .mapToObj(slice -> series.plane(shape.plane(slice, frame)))
                        .toList()),
                new Lattice(shape.width(), shape.height(), shape.slices()),
                Numbers.clamp(depth, 1 / FARTHEST, FARTHEST));
    }

    void set(int firstPlane, Flow flow) {
        for (int axis = 0; axis < channels.size(); axis++) {
            for (int slice = 0; slice < flow.slices(); slice++) {
                channels.get(axis).setPlane(firstPlane + slice, flow.lattice().slice(flow.along(axis), slice));
            }
        }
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

    public Movie right() {
        return channels.get(0);
    }

    public Movie down() {
        return channels.get(1);
    }

    /** The length of each voxel's motion, given the speeds of one voxel a step to the right, downwards and deeper. */
    public Movie speed(double across, double along, double through) {
        Movie speed = Movie.ofAnySize(right().shape());
        Threads.forEach(speed.shape().planes(), plane -> {
            float[] lengths = new float[speed.shape().planeSize()];
            float[] x = right().plane(plane);
            float[] y = down().plane(plane);
            float[] z = channels.size() > 2 ? channels.get(2).plane(plane) : new float[lengths.length];
            for (int pixel = 0; pixel < lengths.length; pixel++) {
                lengths[pixel] =
                        (float) Math.hypot(Math.hypot(across * x[pixel], along * y[pixel]), through * z[pixel]);
            }
            speed.setPlane(plane, lengths);
        });
        return speed;
    }
}
