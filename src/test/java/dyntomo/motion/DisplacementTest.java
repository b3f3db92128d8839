package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DisplacementTest {
    /** Three frames of a volume whose every step is p -> A p, about its middle and in true lengths. */
    private static MotionField after(double[][] step, double spacing) {
        Shape shape = new Shape(15, 15, 9, 3);
        return Displacement.of(IntStream.range(0, 3)
                .mapToObj(axis -> Hyperstack.of(
                        shape,
                        plane -> Vectors.toFloats(IntStream.range(0, 225)
                                .mapToDouble(pixel -> {
                                    double[] place = {
                                        pixel % 15 - 7, Math.floorDiv(pixel, 15) - 7, (plane % 9 - 4) * spacing
                                    };
                                    return (Vectors.dot(step[axis], place) - place[axis]) / (axis == 2 ? spacing : 1);
                                })
                                .toArray())))
                .toList());
    }

    private static double[] strainOffTheMiddle(MotionField field, double spacing) {
        return Displacement.strain(field, spacing).stream()
                .mapToDouble(channel -> channel.plane(2 * 9 + 5)[6 * 15 + 9])
                .toArray();
    }

    @Test
    void aStretchHasItsGreenStrain() {
        MotionField field = after(new double[][] {{1.1, 0, 0}, {0, 1, 0}, {0, 0, 0.9}}, 2);
        assertEquals(2 * 0.21, field.right().plane(2 * 9 + 5)[6 * 15 + 9], 1e-5);
        assertArrayEquals(
                new double[] {(1.21 * 1.21 - 1) / 2, 0, 0, (0.81 * 0.81 - 1) / 2, 0, 0},
                strainOffTheMiddle(field, 2),
                1e-5);
    }

    @Test
    void aRigidTurnHasNone() {
        double cosine = Math.cos(0.15);
        double sine = Math.sin(0.15);
        assertArrayEquals(
                new double[6],
                strainOffTheMiddle(after(new double[][] {{cosine, 0, -sine}, {0, 1, 0}, {sine, 0, cosine}}, 2), 2),
                1e-5);
    }
}
