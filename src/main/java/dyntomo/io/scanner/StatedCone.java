package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.scan.Beam;
import dyntomo.scan.GeometryOptions;

/**
 * The cone that a laboratory scanner states, in millimetres, for its pictures once they are flipped as its format says.
 *
 * @param axis the bin on which the rotation axis projects
 * @param foot the bin that the source is nearest to
 */
record StatedCone(double sod, double sdd, Pixel pixel, double axis, double foot, double roll, boolean clockwise) {
    /** The width and the height of the detector's pixels. */
    record Pixel(double width, double height) {
        static Pixel square(double width) {
            return new Pixel(width, width);
        }
    }

    /** The keys for pictures of so many bins, which the user may flip otherwise, or take for a parallel beam's. */
    GeometryOptions keys(int bins, Flip own, ImportOptions given) {
        Flip flip = given.flipOr(own);
        boolean reversed = flip.reversesBins() != own.reversesBins();
        boolean mirrored = reversed != (flip.reversesRows() != own.reversesRows());
        double scale = given.geometry().beam() == Beam.Kind.PARALLEL ? sod / sdd : 1;
        // An axis beside the central ray is much like a moved detector, unless the outermost ray can tell them apart.
        double aside = (reversed ? axis - foot : foot - axis) * pixel.width;
        double reach = bins * pixel.width / 2;
        double shift = Math.abs(aside) * reach * reach > pixel.width * sdd * sdd ? aside * sod / sdd : 0;
        return new GeometryOptions(
                Beam.Kind.CONE,
                Units.tidy(pixel.width * scale),
                Units.LENGTH,
                Numbers.rounded(reversed ? bins - 1 - axis : axis, 8),
                Units.tidy(sod),
                Units.tidy(sdd),
                Units.tidy(shift),
                Units.tidy(-shift * (sdd - sod) / sod),
                null,
                clockwise,
                null,
                Units.tidy(pixel.height * scale),
                Units.tidy(mirrored ? -roll : roll),
                null);
    }
}
