package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.List;
import java.util.stream.IntStream;

/** Sums views over an image, each weighted by the square of its magnification there. */
final class FanSmear {
    private static final int BAND = 16;

    private FanSmear() {}

    static float[] of(List<FilteredView> views, int size, Runnable tick) {
        float[] image = new float[size * size];
        double[] columns = IntStream.range(0, size).asDoubleStream().toArray();
        Threads.forEach(Numbers.partsOf(size, BAND), band -> {
            double[] bins = new double[size];
            double[] magnifications = new double[size];
            tick.run();
            for (FilteredView view : views) {
                for (int row = band * BAND; row < Math.min(size, (band + 1) * BAND); row++) {
                    locate(view, row, columns, bins, magnifications);
                    add(view, bins, magnifications, image, row * size);
                }
            }
        });
        return image;
    }

    /** The divisions have a loop of their own, which the JIT vectorises. */
    private static void locate(FilteredView view, int row, double[] columns, double[] bins, double[] magnifications) {
        double place = view.place().at(0, row);
        double placeStep = view.place().perX();
        double depth = view.depth().at(0, row);
        double depthStep = view.depth().perX();
        for (int i = 0; i < columns.length; i++) {
            magnifications[i] = 1 / (depth + depthStep * columns[i]);
        }
        for (int i = 0; i < columns.length; i++) {
            bins[i] = (place + placeStep * columns[i]) * magnifications[i];
        }
    }

    private static void add(FilteredView view, double[] bins, double[] magnifications, float[] image, int start) {
        for (int i = 0; i < bins.length; i++) {
            double magnification = magnifications[i];
            if (magnification > 0 && magnification < Double.POSITIVE_INFINITY) {
                image[start + i] += (float) (view.at(bins[i]) * magnification * magnification);
            }
        }
    }
}
