package dyntomo.deform;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Uniform cubic B-splines on the range from 0 to 1.
 *
 * @param cells between the knots; with none, there is one constant function
 */
record Spline(int cells) {
    /** The functions that are not 0 at a place: the first of them, and their values. */
    record Taps(int first, float[] weights) {}

    int count() {
        return cells == 0 ? 1 : cells + 3;
    }

    Taps at(double place) {
        if (cells == 0) {
            return new Taps(0, new float[] {1});
        }
        int cell = Numbers.clamp((int) (place * cells), 0, cells - 1);
        double t = place * cells - cell;
        double s = 1 - t;
        return new Taps(cell, Vectors.toFloats(new double[] {
            s * s * s / 6, 2.0 / 3 - t * t * (1 + s) / 2, 2.0 / 3 - s * s * (1 + t) / 2, t * t * t / 6
        }));
    }

    /** At the middles of so many equal pixels. */
    Taps[] along(int pixels) {
        return IntStream.range(0, pixels)
                .mapToObj(pixel -> at((pixel + 0.5) / pixels))
                .toArray(Taps[]::new);
    }

    /**
     * The coefficients of the same functions on twice the cells.
     *
     * @param stride between those of neighbouring functions on this axis, in an array with other axes too
     */
    double[] halved(double[] coefficients, int stride) {
        int fine = 2 * cells + 3;
        double[] halved = new double[coefficients.length / count() * fine];
        Arrays.setAll(halved, index -> {
            int function = index / stride % fine;
            int near = (index / stride / fine * count() + function / 2) * stride + index % stride;
            return function % 2 == 0
                    ? (coefficients[near] + coefficients[near + stride]) / 2
                    : (coefficients[near] + 6 * coefficients[near + stride] + coefficients[near + 2 * stride]) / 8;
        });
        return halved;
    }
}
