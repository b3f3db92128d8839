package dyntomo.pictures;

import dyntomo.base.Numbers;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;

/** A cone from the side and to scale: the source, the rows, the level row, and what stays in the beam all round. */
final class SideDrawing {
    private static final int RAYS = 9;
    private static final int LEFT = 50;
    /** There is room on the right for the rows' names. */
    private static final int RIGHT = 130;

    private static final int TOP = 64;

    private final Geometry geometry;
    private final FanBeam beam;
    private final int rows;
    private final int side;
    private final Graphics2D pen;
    private final double scale;
    private final double middle;

    /** On a square of so many pixels, whose corner is the pen's origin. */
    SideDrawing(Geometry geometry, int rows, int side, Graphics2D pen) {
        this.geometry = geometry;
        this.rows = rows;
        this.side = side;
        this.pen = pen;
        beam = (FanBeam) geometry.beam();
        double top = Math.max(0, height(-0.5));
        double bottom = Math.min(0, height(rows - 0.5));
        double length = Math.max(beam.sourceToDetector(), beam.sourceToAxis() + geometry.fieldOfView() / 2);
        scale = Math.min((side - LEFT - RIGHT) / length, (side - 2 * TOP) / (top - bottom));
        middle = (top + bottom) / 2;
    }

    void draw() {
        drawSeen();
        Point2D source = onPage(0, 0);
        pen.setStroke(new BasicStroke(1));
        pen.setColor(Palette.of(0));
        for (int index = 0; index < RAYS; index++) {
            pen.draw(new Line2D.Double(source, onDetector(rows * index / (RAYS - 1.0) - 0.5)));
        }
        pen.fill(new Ellipse2D.Double(source.getX() - 5, source.getY() - 5, 10, 10));
        pen.drawString("Source", (float) source.getX() - 40, (float) source.getY() - 12);

        double level = geometry.alignment().levelRow(rows);
        Point2D first = onDetector(-0.5);
        Point2D last = onDetector(rows - 0.5);
        Point2D hit = onDetector(level);
        pen.setColor(Palette.of(2));
        pen.setStroke(new BasicStroke(2));
        pen.draw(new Line2D.Double(source, hit));
        label("level row " + Numbers.text(Numbers.rounded(level, 5)), hit, hit.getY());
        pen.setColor(Color.DARK_GRAY);
        pen.setStroke(new BasicStroke(5));
        pen.draw(new Line2D.Double(first, last));
        label("row 0", first, clearOf(hit.getY(), first.getY(), level >= -0.5 ? -1 : 1));
        label("row " + (rows - 1), last, clearOf(hit.getY(), last.getY(), level <= rows - 0.5 ? 1 : -1));
    }

    /** A point of the field of view is seen all round if it lies in the beam on both sides of the axis. */
    private void drawSeen() {
        double toAxis = beam.sourceToAxis();
        double radius = geometry.fieldOfView() / 2;
        Area seen = new Area(new Rectangle2D.Double(onPage(toAxis - radius, 0).getX(), 0, 2 * radius * scale, side));
        seen.intersect(beamFrom(-1));
        seen.intersect(beamFrom(1));
        Color green = Palette.of(1).darker();
        pen.setColor(new Color(green.getRed(), green.getGreen(), green.getBlue(), 70));
        pen.fill(seen);
        pen.setColor(green);
        pen.setStroke(new BasicStroke(1));
        pen.draw(seen);
        double x = onPage(toAxis, 0).getX();
        pen.draw(new Line2D.Double(x, TOP - 20, x, side - TOP + 20));
        pen.drawString("Rotation axis", (float) x - 40, side - TOP + 36f);
        pen.drawString(
                "From the side. Shaded: seen all round, " + Numbers.text(Numbers.rounded(rows * geometry.rowSpacing()))
                        + " " + geometry.unit() + " high on the axis",
                10,
                20);
    }

    /** With the source on the left of the axis for a sign of -1, and half a turn later for 1. */
    private Area beamFrom(int sign) {
        double toAxis = beam.sourceToAxis();
        Path2D wedge = new Path2D.Double();
        Point2D source = onPage(toAxis + sign * toAxis, 0);
        wedge.moveTo(source.getX(), source.getY());
        for (double row : new double[] {-0.5, rows - 0.5}) {
            Point2D end = onPage(toAxis - sign * toAxis, 2 * height(row) / beam.magnification());
            wedge.lineTo(end.getX(), end.getY());
        }
        return new Area(wedge);
    }

    /** Moves a label up or down until it leaves room for another. */
    private static double clearOf(double other, double y, int direction) {
        return Math.abs(y - other) < 16 ? other + 16 * direction : y;
    }

    private void label(String text, Point2D beside, double y) {
        pen.drawString(text, (float) beside.getX() + 10, (float) y + 5);
    }

    private double height(double row) {
        return (geometry.alignment().levelRow(rows) - row) * geometry.rowPitch();
    }

    private Point2D onDetector(double row) {
        return onPage(beam.sourceToDetector(), height(row));
    }

    private Point2D onPage(double fromSource, double z) {
        return new Point2D.Double(LEFT + scale * fromSource, side / 2.0 - scale * (z - middle));
    }
}
