package dyntomo.segment;

import dyntomo.Fixtures;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A drawn image, and what the default settings make of it. */
record Scene(Movie image) {
    static final int SIZE = 64;

    /** X and Y are from the middle of a slice, in pixels. */
    interface Drawing {
        double at(double x, double y, int slice, int frame);
    }

    record Result(Hyperstack labels, Table table, Map<String, String> printed, String warnings) {
        int labelAt(int plane, double x, double y) {
            return (int) labels.plane(plane)[(int) (y + SIZE / 2.0) * SIZE + (int) (x + SIZE / 2.0)];
        }
    }

    static Scene of(int slices, int frames, double noise, Drawing drawing) {
        Random random = new Random(11);
        Movie image = new Movie(new Shape(SIZE, SIZE, slices, frames));
        for (int plane = 0; plane < slices * frames; plane++) {
            for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
                image.plane(plane)[pixel] = (float) (drawing.at(x(pixel), y(pixel), plane % slices, plane / slices)
                        + noise * random.nextGaussian());
            }
        }
        return new Scene(image);
    }

    /** In another unit, with a scanner's value outside the inscribed circle. */
    Scene padded(DoubleUnaryOperator unit, double padding) {
        int slices = image.shape().slices();
        return of(
                slices,
                image.shape().frames(),
                0,
                (x, y, slice, frame) -> Math.hypot(x, y) > SIZE / 2.0
                        ? padding
                        : unit.applyAsDouble(image.plane(frame * slices + slice)[
                                (int) (y + SIZE / 2.0) * SIZE + (int) (x + SIZE / 2.0)]));
    }

    Result objects() {
        return segment(null, false, Spacing.CUBIC);
    }

    Result knots() {
        return segment(null, true, Spacing.CUBIC);
    }

    Result segment(@Nullable SegmentMethod method, boolean knots, Spacing spacing) {
        Report chosen = new Report();
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Segmentation result = Segmentation.of(
                image,
                spacing,
                new SegmentOptions(method, 3.4, null, null, null, 3, true, knots, null),
                chosen,
                warnings);
        return new Result(result.labels(), result.table(), chosen.entries(), warnings.toString());
    }

    private static double x(int pixel) {
        return pixel % SIZE - (SIZE - 1) / 2.0;
    }

    private static double y(int pixel) {
        return x(pixel / SIZE);
    }
}
