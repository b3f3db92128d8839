package dyntomo.raster;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RasterTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"1,1,1", "9,5,0", "9,5,0.4", "3,22,1.5", "21,21,4"})
    void aBlurIsTheSumOverMirroredNeighbours(int width, int height, double sigma) {
        float[] plane = noise(width * height);
        float[] blurred = new Blur(sigma).apply(plane, width);
        float[] turned = new Blur(sigma).downAndTransposed(plane, width, height);
        for (int pixel = 0; pixel < plane.length; pixel++) {
            int x = pixel % width;
            int y = pixel / width;
            IntToDoubleFunction down = column -> mean(row -> plane[row * width + column], y, height, sigma);
            assertEquals(down.applyAsDouble(x), turned[x * height + y], 1e-6);
            assertEquals(mean(down, x, width, sigma), blurred[pixel], 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1,3,2", "9,5,4,3", "6,7,13,15"})
    void resizingReadsAtTheNewPixelsMiddles(int width, int height, int newWidth, int newHeight) {
        float[] plane = noise(width * height);
        float[] resized = Bilinear.resized(plane, width, newWidth, newHeight);
        for (int pixel = 0; pixel < resized.length; pixel++) {
            int row = pixel / newWidth;
            float x = (pixel % newWidth + 0.5f) * width / newWidth - 0.5f;
            float y = (row + 0.5f) * height / newHeight - 0.5f;
            assertEquals(Bilinear.at(plane, width, height, x, y), resized[pixel], 1e-6);
        }
    }

    /** Points that stay in order, that often share a square, and that lie anywhere, in one band or several. */
    @ParameterizedTest
    @CsvSource({"1,1,0", "19,11,0", "19,11,0.1", "19,11,1", "131,150,0", "131,150,0.1", "1100,17,0.02"})
    void aSamplerInterpolatesAndHasItsTranspose(int width, int height, double disorder) {
        int[] squares = new int[width * height];
        float[] right = noise(squares.length);
        float[] down = noise(squares.length);
        float[] plane = noise(squares.length);
        float[] expected = new float[squares.length];
        for (int pixel = 0; pixel < squares.length; pixel++) {
            squares[pixel] =
                    random.nextDouble() < disorder ? random.nextInt(squares.length) : (pixel + 3) % squares.length;
            int column = squares[pixel] % width;
            int row = squares[pixel] / width;
            right[pixel] *= column < width - 1 ? 1 : 0;
            down[pixel] *= row < height - 1 ? 1 : 0;
            expected[pixel] = Bilinear.at(plane, width, height, column + right[pixel], row + down[pixel]);
        }
        Sampler sampler = new Sampler(width, squares, right, down);
        float[] samples = noise(squares.length);
        sampler.apply(plane, samples);
        assertArrayEquals(expected, samples, Math.max(1e-5f, 2 * Math.ulp((float) width)));

        float[] values = noise(squares.length);
        float[] sum = plane.clone();
        sampler.addTransposed(values, -2, sum);
        assertEquals(
                dot(plane, plane) - 2 * dot(expected, values),
                dot(plane, sum),
                1e-4 * Math.max(1, Math.sqrt(sum.length / 209.0)));
    }

    private float[] noise(int count) {
        return Vectors.toFloats(random.doubles(count).toArray());
    }

    private static double dot(float[] first, float[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] * second[i])
                .sum();
    }

    private static double mean(IntToDoubleFunction values, int middle, int length, double sigma) {
        double sum = 0;
        double total = 0;
        for (int distance = (int) -Math.ceil(3 * sigma); distance <= Math.ceil(3 * sigma); distance++) {
            int index = middle + distance;
            while (index < 0 || index >= length) {
                index = index < 0 ? -1 - index : 2 * length - 1 - index;
            }
            double weight = distance == 0 ? 1 : Math.exp(-Math.pow(distance / sigma, 2) / 2);
            sum += weight * values.applyAsDouble(index);
            total += weight;
        }
        return sum / total;
    }
}
