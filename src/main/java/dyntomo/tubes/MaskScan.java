package dyntomo.tubes;

import dyntomo.base.BadInputException;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scan without contrast agent, as subtraction angiography takes it.
 *
 * @param geometry its own, or null if it states none and is taken to have that of the scan
 */
public record MaskScan(Hyperstack sinograms, @Nullable Geometry geometry) {
    /** What the contrast agent added. A ray that either scan lacks is missing. */
    public Scan takenFrom(Scan scan) {
        Shape shape = scan.shape();
        Shape own = sinograms.shape();
        if (!describe(own).equals(describe(shape))) {
            throw new BadInputException("The mask has another shape than the scan: " + describe(own) + " against "
                    + describe(shape) + ". Give a mask of the same rays.");
        }
        if (geometry != null) {
            requireSame(geometry, scan.geometry());
        }
        Hyperstack difference = Hyperstack.of(shape, index -> {
            float[] plane = scan.sinograms().plane(index).clone();
            float[] mask = sinograms.plane(index);
            IntStream.range(0, plane.length).forEach(ray -> plane[ray] -= mask[ray]);
            return plane;
        });
        return new Scan(difference, scan.geometry());
    }

    private static String describe(Shape shape) {
        return shape.width() + " bins, " + shape.height() + " views and " + shape.steps() + " slices"
                + (shape.rows() > 1 ? " of " + shape.rows() + " rows" : "");
    }

    private static void requireSame(Geometry mask, Geometry scan) {
        int rows = Math.max(mask.angles().rows(), scan.angles().rows());
        require("angles", IntStream.range(0, rows).allMatch(row -> areClose(mask.radians(row), scan.radians(row))));
        require("unit", mask.unit().equals(scan.unit()));
        require("pitch or axis", mask.detector().equals(scan.detector()));
        require("beam", mask.beam().equals(scan.beam()));
        require("row_pitch", !scan.isCone() || mask.rowPitch() == scan.rowPitch());
        require("roll, level_row or shifts", mask.alignment().equals(scan.alignment()));
    }

    /** Angles that were written down with fewer digits are the same. */
    private static boolean areClose(double[] first, double[] second) {
        return first.length == second.length
                && IntStream.range(0, first.length)
                        .allMatch(view -> Math.abs(Math.IEEEremainder(first[view] - second[view], 2 * Math.PI)) < 1e-4);
    }

    private static void require(String part, boolean same) {
        if (!same) {
            throw new BadInputException("The mask has another geometry than the scan: they differ in " + part
                    + ". Give a mask of the same rays, or set its geometry to that of the scan.");
        }
    }
}
