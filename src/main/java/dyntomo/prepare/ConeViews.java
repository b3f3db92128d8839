package dyntomo.prepare;

import dyntomo.raster.Bilinear;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import java.util.List;

/**
 * A cone's thumbnails as seen on a screen that stands upright in the rotation axis and faces the source. There, x runs
 * to the right from the axis and z up from the source, whatever the detector's shifts, tilt and roll.
 *
 * @param rows of the whole detector
 */
record ConeViews(Thumbnails thumbnails, Geometry geometry, int rows) {
    /** Samples lie so many pixels apart. They then fall evenly between pixels, and no pose smooths the noise more. */
    static final double SPACING = 1.618;

    /** Where the screen's points lie in the thumbnails, for one pose. */
    final class Screen {
        private final FanBeam beam = (FanBeam) geometry.beam();
        private final double distance = distance();
        private final double tiltCosine = Math.cos(Math.toRadians(beam.tilt()));
        private final double tiltSine = Math.sin(Math.toRadians(beam.tilt()));
        private final double axis;
        private final double rollCosine;
        private final double rollSine;

        Screen(Pose pose) {
            axis = pose.levelAxis(geometry, rows);
            rollCosine = Math.cos(Math.toRadians(pose.roll()));
            rollSine = Math.sin(Math.toRadians(pose.roll()));
        }

        Spot spot(double x, double z) {
            double right = x * beam.sourceToAxis() / distance - beam.sourceShift();
            double ahead = x * beam.sourceShift() / distance + beam.sourceToAxis();
            double shift = beam.detectorShift() - beam.sourceShift();
            double reach =
                    (beam.sourceToDetector() * tiltCosine - shift * tiltSine) / (ahead * tiltCosine - right * tiltSine);
            double level = (reach * right - shift) / tiltCosine;
            double across = (level * rollCosine + reach * z * rollSine)
                    / geometry.detector().pitch();
            double high = (reach * z * rollCosine - level * rollSine) / geometry.rowPitch();
            return new Spot(
                    thumbnails.columns().pixel(geometry.detector().mirrored() ? axis - across : axis + across),
                    thumbnails.rows().pixel(geometry.alignment().levelRow(rows) - high));
        }
    }

    /** A place in the thumbnails. */
    record Spot(double column, double row) {}

    Screen screen(Pose pose) {
        return new Screen(pose);
    }

    List<ChosenView> views() {
        return thumbnails.views();
    }

    int width() {
        return thumbnails.columns().count();
    }

    int height() {
        return thumbnails.rows().count();
    }

    /** From the source to the axis. */
    double distance() {
        FanBeam beam = (FanBeam) geometry.beam();
        return Math.sqrt(beam.sourceToAxis() * beam.sourceToAxis() + beam.sourceShift() * beam.sourceShift());
    }

    /** How wide a pixel is on the screen. */
    double pixelWidth() {
        return thumbnails.columns().step() * geometry.resolution();
    }

    /** The z of a row of pixels. */
    double z(double row) {
        return (geometry.alignment().levelRow(rows) - thumbnails.rows().ofDetector(row)) * geometry.rowSpacing();
    }

    /** Whether a spot lies at least so many pixels within the thumbnails. */
    boolean holds(Spot spot, double margin) {
        return Math.min(spot.column, width() - 1 - spot.column) >= margin
                && Math.min(spot.row, height() - 1 - spot.row) >= margin;
    }

    /** A view's value at a spot, or at the nearest one that it has. */
    float at(int view, Spot spot) {
        return Bilinear.at(thumbnails.pictures().get(view), width(), height(), (float) spot.column, (float) spot.row);
    }

    ViewCircle circle(double widestGap) {
        return new ViewCircle(views().stream().mapToDouble(ChosenView::radians).toArray(), widestGap);
    }

    ConeViews with(Thumbnails other) {
        return new ConeViews(other, geometry, rows);
    }

    /** As if the stage had turned the other way. */
    ConeViews reversed() {
        return with(new Thumbnails(
                views().stream().map(ChosenView::reversed).toList(),
                thumbnails.pictures(),
                thumbnails.columns(),
                thumbnails.rows()));
    }
}
