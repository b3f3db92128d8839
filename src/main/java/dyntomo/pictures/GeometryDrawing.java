package dyntomo.pictures;

import dyntomo.base.Numbers;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Ray;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;

/** A scan's first view from above and to scale: the beam, the detector, the field of view, and the other views. */
public final class GeometryDrawing {
    private static final int SIDE = 560;
    private static final int MARGIN = 64;
    private static final int RAYS = 13;
    /** The views of so many frames are marked. */
    private static final int FRAMES_MARKED = 200;

    private final Geometry geometry;
    private final double radius;
    private final double scale;
    private final Point2D middle;
    private final Graphics2D pen;

    private GeometryDrawing(Geometry geometry, Graphics2D pen) {
        this.geometry = geometry;
        this.pen = pen;
        radius = geometry.fieldOfView() / 2;
        Rectangle2D bounds = new Rectangle2D.Double(-1.1 * radius, -1.1 * radius, 2.2 * radius, 2.2 * radius);
        for (double bin : new double[] {-0.5, geometry.detector().bins() - 0.5}) {
            bounds.add(ray(bin).getP1());
            bounds.add(ray(bin).getP2());
        }
        scale = (SIDE - 2 * MARGIN) / Math.max(bounds.getWidth(), bounds.getHeight());
        middle = new Point2D.Double(bounds.getCenterX(), bounds.getCenterY());
    }

    /** From above alone. */
    public static ImagePlus of(String title, Geometry geometry) {
        return of(title, geometry, 1);
    }

    /** A cone with several rows is also drawn from the side, to the right of that. */
    public static ImagePlus of(String title, Geometry geometry, int rows) {
        boolean fromSide = geometry.isCone() && rows > 1;
        BufferedImage image = new BufferedImage(fromSide ? 2 * SIDE : SIDE, SIDE, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
        pen.fillRect(0, 0, image.getWidth(), SIDE);
        GeometryDrawing drawing = new GeometryDrawing(geometry, pen);
        drawing.drawBeam();
        drawing.drawField();
        drawing.drawDetector();
        if (fromSide) {
            pen.translate(SIDE, 0);
            new SideDrawing(geometry, rows, SIDE, pen).draw();
        }
        pen.dispose();
        return new ImagePlus(title + "-geometry", new ColorProcessor(image));
    }

    private void drawBeam() {
        pen.setColor(Palette.of(0));
        for (int index = 0; index < RAYS; index++) {
            Line2D ray = ray(geometry.detector().bins() * index / (RAYS - 1.0) - 0.5);
            pen.draw(new Line2D.Double(onPage(ray.getP1()), onPage(ray.getP2())));
        }
        Line2D central = ray((geometry.detector().bins() - 1) / 2.0);
        if (geometry.beam() instanceof FanBeam) {
            pen.fill(circle(central.getP1(), 5));
        }
        label(geometry.beam() instanceof FanBeam ? "Source" : "Parallel beam", central.getP2(), central.getP1());
    }

    /** A tick on the rim shows where a view's beam enters. */
    private void drawField() {
        Point2D axis = new Point2D.Double();
        for (int frame = Math.min(FRAMES_MARKED, geometry.angles().rows()) - 1; frame >= 0; frame--) {
            pen.setColor(frame == 0 ? Palette.of(2) : Color.LIGHT_GRAY);
            pen.setStroke(new BasicStroke(frame == 0 ? 2 : 1));
            for (double angle : geometry.radians(frame)) {
                double outer = radius + (frame == 0 ? 12 : 6) / scale;
                pen.draw(new Line2D.Double(
                        onPage(new Point2D.Double(radius * Math.sin(angle), -radius * Math.cos(angle))),
                        onPage(new Point2D.Double(outer * Math.sin(angle), -outer * Math.cos(angle)))));
            }
        }
        pen.setColor(Palette.of(2));
        pen.drawString(
                "Ticks: the views of frame 1" + (geometry.angles().rows() > 1 ? ", and of later frames in grey" : ""),
                10,
                SIDE - 10);
        pen.setColor(Palette.of(1).darker());
        pen.draw(circle(axis, radius * scale));
        pen.fill(circle(axis, 3));
        pen.drawString(
                "Field of view: " + Numbers.text(Numbers.rounded(2 * radius)) + " " + geometry.unit()
                        + " across, around the rotation axis",
                10,
                20);
    }

    private void drawDetector() {
        int bins = geometry.detector().bins();
        Line2D first = ray(-0.5);
        Line2D last = ray(bins - 0.5);
        Line2D central = ray((bins - 1) / 2.0);
        pen.setColor(Color.DARK_GRAY);
        pen.setStroke(new BasicStroke(5));
        pen.draw(new Line2D.Double(onPage(first.getP2()), onPage(last.getP2())));
        label("Detector", central.getP1(), central.getP2());
        label("bin 0", last.getP2(), first.getP2());
        label("bin " + (bins - 1), first.getP2(), last.getP2());
    }

    /** The ray of a bin in the first view, from the source to the detector. */
    private Line2D ray(double bin) {
        double position = geometry.detector().position(bin);
        double angle = Arrays.stream(geometry.radians(0)).findFirst().orElse(0);
        Ray ray = geometry.beam().ray(position).turned(Math.cos(angle), Math.sin(angle));
        double from = -1.3 * radius;
        double to = 1.3 * radius;
        if (geometry.beam() instanceof FanBeam fan) {
            from = 0;
            to = (fan.sourceToDetector() + position * Math.sin(Math.toRadians(fan.tilt())))
                    / fan.ray(position).dy();
        }
        return new Line2D.Double(
                ray.x() + from * ray.dx(), ray.y() + from * ray.dy(), ray.x() + to * ray.dx(), ray.y() + to * ray.dy());
    }

    /** Writes just past the end of a line. */
    private void label(String text, Point2D from, Point2D to) {
        Point2D start = onPage(from);
        Point2D end = onPage(to);
        double length = Math.max(start.distance(end), 1e-9);
        double half = pen.getFontMetrics().stringWidth(text) / 2.0;
        pen.drawString(
                text,
                (float) Numbers.clamp(
                        end.getX() + (end.getX() - start.getX()) / length * (half + 10) - half, 2, SIDE - 2 * half - 2),
                (float) (end.getY() + (end.getY() - start.getY()) / length * 18 + 5));
    }

    private Ellipse2D circle(Point2D centre, double pixels) {
        Point2D at = onPage(centre);
        return new Ellipse2D.Double(at.getX() - pixels, at.getY() - pixels, 2 * pixels, 2 * pixels);
    }

    private Point2D onPage(Point2D point) {
        return new Point2D.Double(
                SIDE / 2.0 + scale * (point.getX() - middle.getX()),
                SIDE / 2.0 - scale * (point.getY() - middle.getY()));
    }
}
