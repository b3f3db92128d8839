package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Line integrals with their geometry. X is the bin, Y the view, Z the detector row and T the frame. A value that is not
 * finite was not measured.
 *
 * @param matrix the scan's own system matrix, if it has one; the geometry then only labels the bins and views
 */
public record Scan(
        Hyperstack sinograms, Geometry geometry, @Nullable SystemMatrix matrix) {
    public Scan {
        if (matrix != null) {
            matrix.requireFits(sinograms.shape());
        }
        geometry.requireFits(sinograms.shape());
    }

    /** A scan whose rays follow from its geometry. */
    public Scan(Hyperstack sinograms, Geometry geometry) {
        this(sinograms, geometry, null);
    }

    /** Completes a grid as {@link Grid#covering} does, unless the scan's own matrix fixes it. */
    public Grid grid(@Nullable Integer size, @Nullable Double pixel) {
        if (matrix == null) {
            return Grid.covering(geometry, size, pixel);
        }
        Grid fixed = new Grid(matrix.size(), geometry.resolution());
        if ((size != null && size != fixed.size()) || (pixel != null && pixel != fixed.pixel())) {
            throw new BadInputException("This scan's own system matrix fixes size=" + fixed.size() + " and pixel="
                    + Numbers.text(fixed.pixel()) + ". Leave both out.");
        }
        return fixed;
    }

    /** Refuses a scan with its own matrix, for a job that must know where the rays run. */
    public Scan requireRays(String job, String instead) {
        if (matrix != null) {
            throw new BadInputException(job
                    + " needs the beam's geometry, but this scan has its own system matrix in its place. " + instead);
        }
        return this;
    }

    /** Says so when the sequence runs along Z. */
    public void warnOfSlices(Progress progress) {
        if (shape().frames() == 1 && shape().slices() > 1) {
            progress.warn(
                    "The " + shape().slices() + " slices are taken as the sequence, and results keep them along Z.");
        }
    }

    /** Refuses measurements that a short row of angles would silently leave out. */
    public void requireAngleForEachView() {
        Shape shape = shape();
        for (int frame = 0; frame < geometry.angles().rows(); frame++) {
            int views = geometry.angles().ofFrame(frame).length;
            for (int row = 0; views < shape.height() && row < shape.rows(); row++) {
                float[] plane = sinograms.plane(shape.plane(row, frame));
                if (IntStream.range(views * shape.width(), plane.length)
                        .anyMatch(ray -> Float.isFinite(plane[ray]) && plane[ray] != 0)) {
                    throw new BadInputException("The angles have " + views + " numbers in row " + (frame + 1)
                            + ", but that frame has " + shape.height() + " views. Add the missing angles, or fill the "
                            + "unused views with NaN.");
                }
            }
        }
    }

    /** One frame as a scan of its own, with a plane for each detector row. */
    public Scan frame(int frame) {
        Shape whole = shape();
        double[] angles = geometry.angles().ofFrame(frame);
        // A frame without angles keeps one view, which was not measured.
        Shape shape = new Shape(whole.width(), Math.max(1, angles.length), whole.rows(), 1);
        return new Scan(
                Hyperstack.of(shape, row -> {
                    float[] plane = Arrays.copyOf(sinograms.plane(whole.plane(row, frame)), shape.planeSize());
                    Arrays.fill(plane, angles.length * shape.width(), plane.length, Float.NaN);
                    return plane;
                }),
                geometry.withAngles(new Angles(Arrays.copyOf(angles, shape.height()))),
                matrix == null ? null : new SystemMatrix(matrix.size(), List.of(matrix.ofFrame(frame))));
    }

    public Shape shape() {
        return sinograms.shape();
    }
}
