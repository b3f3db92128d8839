package dyntomo.pictures;

import dyntomo.base.Numbers;
import dyntomo.motion.MotionField;
import dyntomo.scan.Shape;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

    /** An overlay is held in memory, twice while it is saved. It takes at most this share of the heap, or 1 GB. */
    private static final double HEAP_SHARE = 0.125;

    private static final double MOST_BYTES = 1 << 30;
    private static final int BYTES_PER_ARROW = 130;
    private static final int BYTES_PER_PLANE = 1000;

    private final MotionField field;
    private final Shape shape;
    private final int spacing;

    /** The pixels at which arrows start. */
    private final int[] tails;

    private record Arrow(int tail, double right, double down) {
        double length() {
            return Math.hypot(right, down);
        }
    }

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
        double longest = IntStream.range(0, shape.planes())
                .mapToDouble(plane ->
                        arrows(plane, 1).mapToDouble(Arrow::length).max().orElse(0))
                .max()
                .orElse(0);
        return Numbers.rounded(Numbers.clamp(spacing / longest, 1, LARGEST_SCALE));
    }

    /** One step in so many can have arrows without crowding the heap. */
    public int fittingStride(double scale) {
        double bytes = IntStream.range(0, shape.planes())
                .mapToDouble(plane -> visible(plane, scale).count())
                .map(count -> count == 0 ? 0 : BYTES_PER_PLANE + BYTES_PER_ARROW * count)
                .sum();
        double room = Math.min(MOST_BYTES, HEAP_SHARE * Runtime.getRuntime().maxMemory());
        return Numbers.clamp((int) Math.ceil(bytes / room), 1, shape.steps());
    }

    /**
     * Arrows that are so many times as long as the motion, shown in every channel. Tiny ones are left out.
     *
     * @param stride one step in so many gets them, from the first on
     */
    public Overlay overlay(double scale, int stride) {
        Overlay overlay = new Overlay();
        for (int plane = 0; plane < shape.planes(); plane++) {
            Path2D path = new Path2D.Float();
            if (plane / shape.rows() % stride == 0) {
                visible(plane, scale).forEach(arrow -> {
                    int row = arrow.tail / shape.width();
                    draw(path, arrow.tail % shape.width() + 0.5, row + 0.5, arrow.right, arrow.down);
                });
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

    private Stream<Arrow> visible(int plane, double scale) {
        return arrows(plane, scale).filter(arrow -> arrow.length() > spacing / 10.0);
    }

    /** Reads the plane once, as it may lie in a file. */
    private Stream<Arrow> arrows(int plane, double scale) {
        float[] right = field.right().plane(plane);
        float[] down = field.down().plane(plane);
        return Arrays.stream(tails).mapToObj(tail -> new Arrow(tail, scale * right[tail], scale * down[tail]));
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
