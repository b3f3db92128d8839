package dyntomo.pictures;

import dyntomo.base.Numbers;
import dyntomo.motion.MotionField;
import dyntomo.scan.Shape;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.util.stream.IntStream;

/** Draws a motion field as an overlay: a grid of arrows, in one shape for each plane. Depth is not drawn. */
public final class Arrows {
    /** The most arrows along the longer side, and the fewest pixels between two. */
    private static final int MOST = 24;

    private static final int CLOSEST = 6;

    /** The length of a barb, and its distance from the shaft, as shares of the arrow. */
    private static final float BARB = 0.3f;

    private static final float SPREAD = 0.15f;

    /** Motion is magnified at most so many times, or rounding error would look like motion. */
    private static final double LARGEST_SCALE = 20;

    private final MotionField field;
    private final Shape shape;
    private final int spacing;

    /** The pixels at which arrows start. */
    private final int[] tails;

    public Arrows(MotionField field) {
        this.field = field;
        shape = field.right().shape();
        spacing = Math.max(CLOSEST, Numbers.partsOf(Math.max(shape.width(), shape.height()), MOST));
        tails = centred(shape.height())
                .flatMap(row -> centred(shape.width()).map(column -> row * shape.width() + column))
                .toArray();
    }

    /** The magnification at which the longest arrow reaches the next one. It never shortens them. */
    public double fittingScale() {
        double longest = 0;
        for (int plane = 0; plane < shape.planes(); plane++) {
            for (int pixel : tails) {
                longest = Math.max(
                        longest,
                        Math.hypot(
                                field.right().plane(plane)[pixel], field.down().plane(plane)[pixel]));
            }
        }
        return Numbers.rounded(Numbers.clamp(spacing / longest, 1, LARGEST_SCALE));
    }

    /** Arrows that are so many times as long as the motion, shown in every channel. Tiny ones are left out. */
    public Overlay overlay(double scale) {
        Overlay overlay = new Overlay();
        for (int plane = 0; plane < shape.planes(); plane++) {
            Path2D path = new Path2D.Float();
            for (int pixel : tails) {
                double right = scale * field.right().plane(plane)[pixel];
                double down = scale * field.down().plane(plane)[pixel];
                if (Math.hypot(right, down) > spacing / 10.0) {
                    int row = pixel / shape.width();
                    draw(path, pixel % shape.width() + 0.5, row + 0.5, right, down);
                }
            }
            if (path.getCurrentPoint() != null) {
                Roi arrows = new ShapeRoi(path);
                arrows.setStrokeColor(Color.YELLOW);
                arrows.setPosition(0, plane % shape.slices() + 1, plane / shape.slices() + 1);
                overlay.add(arrows);
            }
        }
        return overlay;
    }

    private IntStream centred(int length) {
        return IntStream.iterate((length - 1) % spacing / 2, place -> place < length, place -> place + spacing);
    }

    private static void draw(Path2D path, double x, double y, double right, double down) {
        // Each line is a path of its own, as ImageJ may close a longer one.
        path.moveTo(x, y);
        path.lineTo(x + right, y + down);
        for (int side = -1; side <= 1; side += 2) {
            path.moveTo(x + right, y + down);
            path.lineTo(x + (1 - BARB) * right + side * SPREAD * down, y + (1 - BARB) * down - side * SPREAD * right);
        }
    }
}
