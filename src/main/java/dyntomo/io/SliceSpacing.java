package dyntomo.io;

import dyntomo.base.Numbers;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Optional;

/**
 * How far apart a scan's slices lie in the object. The scan's own row_pitch decides; without one, the Z spacing that
 * its calibration states; without that, the width of a bin at the axis.
 */
public final class SliceSpacing {
    /** What ImageJ reports when no spacing is stated. It does not save this value either. */
    private static final double UNSTATED = 1;

    /** Takes off what a change of unit or of magnification adds in the last digits. */
    private static final int DIGITS = 14;

    private SliceSpacing() {}

    /**
     * The Z spacing that a calibration states, if it does. A spacing with no unit is taken to be in the wanted one.
     *
     * @param unit the unit of the answer
     * @param width the width of the image's pixels in that unit, which relates units that have no known ratio
     */
    public static Optional<Double> stated(Calibration calibration, String unit, double width) {
        double depth = calibration.pixelDepth;
        if (depth == UNSTATED) {
            return Optional.empty();
        }
        String own = calibration.getZUnit();
        Optional<Double> ratio = LengthUnits.millimetres(own)
                .flatMap(from -> LengthUnits.millimetres(unit).map(to -> from / to));
        boolean byWidth = !own.equalsIgnoreCase(unit)
                && !own.startsWith(Geometry.DEFAULT_UNIT)
                && own.equals(calibration.getXUnit())
                && calibration.pixelWidth != 1;
        double scale = ratio.orElse(byWidth ? width / calibration.pixelWidth : 1);
        return Optional.of(scale == 1 ? depth : Numbers.rounded(depth * scale, DIGITS))
                .filter(spacing -> spacing > 0 && Double.isFinite(spacing));
    }

    /** The distance between the slices of a result, given the image of its scan. */
    public static double of(ImagePlus scan) {
        return known(scan).orElse(UNSTATED);
    }

    /** The row_pitch that gives a scan's spacing, unless nothing says how far apart its slices are. */
    public static Optional<Double> rowPitch(ImagePlus scan) {
        Geometry geometry = StoredGeometry.read(scan).orElseThrow();
        return known(scan)
                .map(spacing -> spacing == geometry.rowSpacing()
                        ? geometry.rowPitch()
                        : Numbers.rounded(spacing * geometry.beam().magnification(), DIGITS));
    }

    /** Gives a result the spacing of its scan's slices and frames. */
    public static void calibrate(ImagePlus result, ImagePlus scan) {
        Images.copyTiming(scan, result);
        result.getCalibration().pixelDepth = of(scan);
    }

    /**
     * A new image of a scan that was made from another image, whose frame interval and stated Z spacing it takes.
     *
     * @param rowPitchGiven whether the user gave row_pitch, which then wins even if it equals the pitch
     */
    public static ImagePlus scanFrom(ImagePlus source, String title, Scan scan, boolean rowPitchGiven) {
        Geometry geometry = scan.geometry();
        Optional<Double> stated = stated(
                source.getCalibration(), geometry.unit(), geometry.detector().pitch());
        ImagePlus image = scanWith(stated, title, scan, rowPitchGiven);
        Images.copyTiming(source, image);
        return image;
    }

    /** As {@link #scanFrom}, for a spacing that is known otherwise. */
    public static ImagePlus scanWith(Optional<Double> spacing, String title, Scan scan, boolean rowPitchGiven) {
        Geometry geometry = scan.geometry();
        if (!rowPitchGiven && geometry.oblongRowPitch() == null && spacing.isPresent()) {
            return stating(spacing.get(), title, scan);
        }
        return rowPitchGiven && byGeometry(scan).isEmpty()
                ? stating(geometry.rowSpacing(), title, scan)
                : StoredGeometry.image(title, scan);
    }

    /**
     * A new image of a scan that was cut or binned from another. Its slices lie as far apart as before, unless they are
     * the rows of a cone, whose geometry knows their height.
     */
    public static ImagePlus scanCutFrom(ImagePlus source, String title, Scan scan) {
        double spacing = of(source);
        boolean follows = scan.geometry().isCone()
                || (statedBy(source, StoredGeometry.read(source).orElseThrow()).isEmpty()
                        && byGeometry(scan).orElse(UNSTATED) == spacing);
        ImagePlus image = follows ? StoredGeometry.image(title, scan) : stating(spacing, title, scan);
        Images.copyTiming(source, image);
        return image;
    }

    /** The spacing goes into the calibration. One that ImageJ would not save goes into row_pitch. */
    private static ImagePlus stating(double spacing, String title, Scan scan) {
        Scan square = withRowPitch(scan, scan.geometry().detector().pitch());
        boolean lost = spacing == UNSTATED && byGeometry(square).orElse(UNSTATED) != UNSTATED;
        ImagePlus image = StoredGeometry.image(
                title, lost ? withRowPitch(scan, scan.geometry().beam().magnification()) : square);
        image.getCalibration().pixelDepth = spacing;
        return image;
    }

    private static Scan withRowPitch(Scan scan, double rowPitch) {
        return scan.with(scan.geometry().withRowPitch(rowPitch));
    }

    private static Optional<Double> known(ImagePlus scan) {
        Geometry geometry = StoredGeometry.read(scan).orElseThrow();
        return statedBy(scan, geometry).or(() -> byGeometry(geometry, scan.getNFrames()));
    }

    /** The spacing that an image states, unless its geometry has a row_pitch of its own. */
    static Optional<Double> statedBy(ImagePlus image, Geometry geometry) {
        return geometry.oblongRowPitch() != null
                ? Optional.empty()
                : stated(
                        image.getCalibration(),
                        geometry.unit(),
                        geometry.detector().pitch());
    }

    private static Optional<Double> byGeometry(Scan scan) {
        return byGeometry(scan.geometry(), scan.shape().frames());
    }

    /** Slices with angles of their own passed the detector one by one, so its pitch says nothing of their distance. */
    private static Optional<Double> byGeometry(Geometry geometry, int frames) {
        boolean rows = frames > 1 || geometry.angles().rows() == 1;
        return rows || geometry.oblongRowPitch() != null ? Optional.of(geometry.rowSpacing()) : Optional.empty();
    }
}
