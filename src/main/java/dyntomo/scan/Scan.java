package dyntomo.scan;

import dyntomo.base.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Line integrals with their geometry. X is the bin, Y the view, Z the detector row and T the frame. A value that is not
 * finite was not measured.
 */
public record Scan(Hyperstack sinograms, Geometry geometry) {
    public Scan {
        geometry.requireFits(sinograms.shape());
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
                geometry.withAngles(new Angles(Arrays.copyOf(angles, shape.height()))));
    }

    public Shape shape() {
        return sinograms.shape();
    }
}
