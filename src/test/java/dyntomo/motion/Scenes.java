package dyntomo.motion;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;

/** Textures whose motion is known exactly. */
public final class Scenes {
    private Scenes() {}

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
