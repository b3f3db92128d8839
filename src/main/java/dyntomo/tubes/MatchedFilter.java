package dyntomo.tubes;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How well a disc of one radius explains a slice's residual, at each point of a grid over the field of view. */
final class MatchedFilter {
    private static final double RADIUS_RATIO = 1.3;

    private final double radius;
    private final double cell;
    private final int side;
    private final double[] template;

    /** The overlaps with the residual at each point, and the energy, which is about the same at all. */
    record Response(float[] overlaps, double energy) {}

    MatchedFilter(double radius, double reach) {
        this.radius = radius;
        cell = Math.max(1, radius / 5);
        side = (int) Math.ceil(2 * reach / cell);
        Section disc = new Section(0, 0, radius);
        int half = (int) Math.ceil(radius);
        template = IntStream.rangeClosed(-half, half)
                .mapToDouble(bin -> disc.chord(1, 0, bin, 1, null))
                .toArray();
    }

    /** Filters from a radius of a bin and a half up to half the field of view's. */
    static List<MatchedFilter> bank(double reach) {
        return DoubleStream.iterate(1.5, radius -> radius <= Math.max(1.5, reach / 2), radius -> radius * RADIUS_RATIO)
                .mapToObj(radius -> new MatchedFilter(radius, reach))
                .toList();
    }

    int side() {
        return side;
    }

    /** The disc at a point of the grid, with so many parameters. */
    Section section(int point, int parameters) {
        return new Section(
                Arrays.copyOf(new double[] {position(point % side), position(point / side), radius}, parameters));
    }

    /** The energy of the disc in so many views. */
    double energy(double views) {
        return views * Vectors.dot(template, template);
    }

    Response apply(Views views, int slice) {
        SliceRays rays = views.rays(slice);
        double[] residual = views.residual(slice);
        int bins = rays.bins();
        int half = template.length / 2;
        float[] overlaps = new float[side * side];
        int measured = 0;
        for (int view = 0; view < rays.views(); view++) {
            double[] padded = new double[bins + 2 * half];
            for (int bin = 0; bin < bins; bin++) {
                boolean finite = Double.isFinite(residual[view * bins + bin]);
                padded[half + bin] = finite ? residual[view * bins + bin] : 0;
                measured += finite ? 1 : 0;
            }
            double[] filtered = new double[bins];
            Arrays.setAll(filtered, bin -> Vectors.dot(template, 0, padded, bin, template.length));
            for (int row = 0, point = 0; row < side; row++) {
                for (int column = 0; column < side; column++, point++) {
                    double bin = rays.binOf(position(column), position(row), view);
                    int left = (int) bin;
                    if (bin >= 0 && left < bins - 1) {
                        overlaps[point] +=
                                (float) (filtered[left] + (bin - left) * (filtered[left + 1] - filtered[left]));
                    }
                }
            }
        }
        return new Response(overlaps, energy((double) measured / bins));
    }

    private double position(int index) {
        return (index - (side - 1) / 2.0) * cell;
    }
}
