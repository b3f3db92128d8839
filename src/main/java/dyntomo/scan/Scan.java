package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Line integrals with their geometry. X is the bin, Y the view, Z the detector row and T the frame. A value that is not
 * finite was not measured.
 *
 * @param matrix the scan's own system matrix, if it has one; the geometry then only labels the bins and views
 * @param openBeam the counts of a ray that meets nothing, if the values are known to be logarithms of such counts
 * @param outside the part of each value that is due to matter outside the grid, if that has been worked out
 */
public record Scan(
        Hyperstack sinograms,
        Geometry geometry,
        @Nullable SystemMatrix matrix,
        @Nullable Double openBeam,
        @Nullable Hyperstack outside) {
    /** A lower level is that of values which were divided by a flat before, and says nothing of their noise. */
    private static final double FEWEST_COUNTS = 5;

    public Scan {
        if (matrix != null) {
            matrix.requireFits(sinograms.shape());
        }
        geometry.requireFits(sinograms.shape());
        Require.positive("open_beam", openBeam);
    }

    /** A scan whose rays are all equally sure. */
    public Scan(Hyperstack sinograms, Geometry geometry, @Nullable SystemMatrix matrix) {
        this(sinograms, geometry, matrix, null, null);
    }

    /** A scan whose rays follow from its geometry. */
    public Scan(Hyperstack sinograms, Geometry geometry) {
        this(sinograms, geometry, null);
    }

    /** Other values of the same exposure. */
    public Scan with(Hyperstack values, Geometry other) {
        return new Scan(values, other, matrix, openBeam, null);
    }

    public Scan with(Hyperstack values) {
        return with(values, geometry);
    }

    public Scan with(Geometry other) {
        return with(sinograms, other);
    }

    /** With the level that flats showed, unless it is too low to be counts. */
    public Scan withOpenBeam(@Nullable Double level) {
        boolean counts = level != null && level >= FEWEST_COUNTS && Double.isFinite(level);
        return new Scan(sinograms, geometry, matrix, level != null && counts ? Numbers.rounded(level) : null, outside);
    }

    public Scan withOutside(@Nullable Hyperstack other) {
        return new Scan(sinograms, geometry, matrix, openBeam, other);
    }

    /** The scan with its roll and its views' shifts taken out. Planes are made when they are read. */
    public Scan upright() {
        Alignment alignment = geometry.alignment();
        return alignment.isUpright() || matrix != null
                ? this
                : with(new UprightViews(this), geometry.withAlignment(new Alignment(0, alignment.levelRow(), null)));
    }

    /** How many rows the detector has. Slices with angles of their own passed a single row one by one. */
    public int detectorRows() {
        return shape().frames() > 1 || geometry.angles().rows() == 1 ? shape().slices() : 1;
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
        if (shape().frames() == 1 && shape().slices() > 1 && !geometry.isCone()) {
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
        PerView shifts = geometry.alignment().shifts();
        Geometry own = geometry.withAlignment(geometry.alignment()
                .withShifts(
                        shifts == null || angles.length == 0
                                ? null
                                : new PerView(new double[][] {shifts.ofFrame(frame)})));
        // A frame without angles keeps one view, which was not measured.
        Shape shape = new Shape(whole.width(), Math.max(1, angles.length), whole.rows(), 1);
        return new Scan(
                Hyperstack.of(shape, row -> {
                    float[] plane = Arrays.copyOf(sinograms.plane(whole.plane(row, frame)), shape.planeSize());
                    Arrays.fill(plane, angles.length * shape.width(), plane.length, Float.NaN);
                    return plane;
                }),
                own.withAngles(new Angles(Arrays.copyOf(angles, shape.height()))),
                matrix == null ? null : new SystemMatrix(matrix.size(), List.of(matrix.ofFrame(frame))),
                openBeam,
                null);
    }

    public Shape shape() {
        return sinograms.shape();
    }
}
