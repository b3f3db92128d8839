package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Medians that leave out what was not measured. */
final class Medians {
    /** Statistics over the views use at most so many of them. */
    private static final int MOST_VIEWS = 1000;

    private Medians() {}

    /** NaN if nothing is finite. */
    static double of(DoubleStream values) {
        return quantile(values, 0.5);
    }

    static double quantile(DoubleStream values, double share) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        double place = share * (sorted.length - 1);
        return sorted.length == 0 ? Double.NaN : (sorted[(int) Math.floor(place)] + sorted[(int) Math.ceil(place)]) / 2;
    }

    /** Of the values up to a distance from an index, which stays in the middle near the ends too. */
    static double around(double[] values, int index, int reach) {
        int room = Math.min(reach, Math.max(1, Math.min(index, values.length - 1 - index)));
        return of(Arrays.stream(values, Math.max(0, index - room), Math.min(values.length, index + room + 1)));
    }

    static double[] running(double[] values, int reach) {
        return IntStream.range(0, values.length)
                .mapToDouble(index -> around(values, index, reach))
                .toArray();
    }

    /** For each bin, a quantile over the views. */
    static double[] overViews(List<double[]> views, double share, BiFunction<double[], Integer, Double> measure) {
        return IntStream.range(0, views.get(0).length)
                .mapToDouble(bin -> quantile(views.stream().mapToDouble(view -> measure.apply(view, bin)), share))
                .toArray();
    }

    /** Views from all through the frames of one detector row. */
    static List<double[]> sampleViews(Hyperstack scan, int slice) {
        Shape shape = scan.shape();
        List<double[]> views = new ArrayList<>();
        int viewStride = Numbers.partsOf(shape.height(), MOST_VIEWS);
        int frameStride = Numbers.partsOf(shape.frames(), Math.max(1, MOST_VIEWS / shape.height()));
        for (int frame = 0; frame < shape.frames(); frame += frameStride) {
            double[] plane = Vectors.toDoubles(scan.plane(frame * shape.slices() + slice));
            for (int view = 0; view < shape.height(); view += viewStride) {
                views.add(Arrays.copyOfRange(plane, view * shape.width(), (view + 1) * shape.width()));
            }
        }
        return views;
    }
}
