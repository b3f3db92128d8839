package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;

/**
 * The rows of a cone whose rays stray by at most half a row from a plane within the field of view. They serve a method
 * that works on planes alone, each as a fan.
 *
 * @param first counted from 0
 */
public record LevelRows(int first, int count) {
    /** Of a detector with so many rows. */
    public static LevelRows of(FanBeam beam, Geometry geometry, int rows) {
        return around(
                geometry.alignment().levelRow(rows),
                (int) Math.max(1, 2 * beam.sourceToAxis() / geometry.fieldOfView()),
                rows);
    }

    /** So many rows about a place, as far as the detector has them. */
    public static LevelRows around(double level, int wanted, int rows) {
        int count = Math.min(rows, wanted);
        return new LevelRows(Numbers.clamp((int) Math.round(level - (count - 1) / 2.0), 0, rows - count), count);
    }

    /**
     * A cone's level rows as an upright fan, and a warning that says so. Any other scan is returned as it is.
     *
     * @param asSequence whether the slices of a scan of one frame would be taken for moments. It then keeps one row
     */
    public static Scan asPlanes(Scan scan, boolean asSequence, Progress progress) {
        if (!(scan.geometry().beam() instanceof FanBeam beam) || !beam.cone() || scan.matrix() != null) {
            return scan;
        }
        Shape whole = scan.shape();
        double level = scan.geometry().alignment().levelRow(whole.slices());
        LevelRows all = of(beam, scan.geometry(), whole.slices());
        if (Math.abs(all.first + (all.count - 1) / 2.0 - level) > all.count) {
            throw new BadInputException("This method works on planes, but level_row=" + Numbers.text(level)
                    + " lies off the detector, so no row of the cone is one. Use reconstruct, or static method=fbp.");
        }
        LevelRows kept = asSequence && whole.frames() == 1 ? around(level, 1, whole.slices()) : all;
        if (kept.count < whole.slices()) {
            progress.warn("This method works on planes, so it takes only the cone's level "
                    + (kept.count == 1 ? "row, " : "rows, " + (kept.first + 1) + " to ") + (kept.first + kept.count)
                    + " of " + whole.slices() + ". For the whole volume, use reconstruct or static method=fbp.");
        }
        return kept.asFan(scan);
    }

    /** These rows of a cone, as an upright fan. */
    public Scan asFan(Scan measured) {
        Scan cone = measured.upright();
        Shape whole = cone.shape();
        FanBeam beam = (FanBeam) cone.geometry().beam();
        double level = cone.geometry().alignment().levelRow(whole.slices());
        return cone.with(
                cone.sinograms().slicesFrom(first, count),
                cone.geometry().withBeam(beam.withCone(false)).withAlignment(new Alignment(0, level - first, null)));
    }
}
