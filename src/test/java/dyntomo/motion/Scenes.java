package dyntomo.motion;

import dyntomo.raster.Lattice;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Textures whose motion is known exactly. */
public final class Scenes {
    /** A value at any place. */
    public interface Solid {
        double at(double x, double y, double z);
    }

    private Scenes() {}

    /** Random waves in space, the shortest of about the given length. */
    public static Solid solid(long seed, double shortest) {
        Random random = new Random(seed);
        double[][] waves = new double[40][];
        Arrays.setAll(waves, wave -> random.doubles(4, -Math.PI, Math.PI).toArray());
        return (x, y, z) -> {
            double sum = 0;
            for (double[] wave : waves) {
                sum += Math.sin(2 * (wave[0] * x + wave[1] * y + wave[2] * z) / shortest + wave[3]);
            }
            return sum;
        };
    }

    /** The values at the voxels, with x, y and z counted from the middle. */
    public static float[] volume(Lattice lattice, Solid solid) {
        return Lattice.joined(IntStream.range(0, lattice.slices())
                .mapToObj(slice -> plane(
                        lattice.width(), lattice.height(), (x, y) -> solid.at(x, y, slice - lattice.slices() / 2.0)))
                .toList());
    }

    /** A sum of random waves, which can be read anywhere. The shortest has about the given length. */
    public static DoubleBinaryOperator texture(long seed, double shortest) {
        Random random = new Random(seed);
        double[][] waves = new double[40][];
        Arrays.setAll(waves, wave -> random.doubles(3, -Math.PI, Math.PI).toArray());
        return (x, y) -> Arrays.stream(waves)
                .mapToDouble(wave -> Math.sin(2 * (wave[0] * x + wave[1] * y) / shortest + wave[2]))
                .sum();
    }

    /** The values at the pixels, with x and y counted from the middle. */
    public static float[] plane(int width, int height, DoubleBinaryOperator scene) {
        float[] plane = new float[width * height];
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                plane[row * width + column] = (float) scene.applyAsDouble(column - width / 2.0, row - height / 2.0);
            }
        }
        return plane;
    }

    /** A square of 16 pixels with a texture of its own, centred at a point in front of a background. */
    public static DoubleBinaryOperator withSquare(DoubleBinaryOperator background, double centreX, double centreY) {
        DoubleBinaryOperator square = texture(77, 6);
        return (x, y) -> Math.max(Math.abs(x - centreX), Math.abs(y - centreY)) <= 8
                ? square.applyAsDouble(x - centreX, y - centreY)
                : background.applyAsDouble(x, y);
    }
}
