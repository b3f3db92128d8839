package dyntomo.raster;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.motion.Scenes;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VolumeFiltersTest {
    private static final Lattice BOX = new Lattice(8, 6, 10);

    private final Random random = new Random(1);

    @Test
    void cubicInterpolationKeepsARampUpToTheFacesAndAParabolaWithin() {
        Scenes.Solid ramp = (x, y, z) -> x - 2 * y + 3 * z;
        Scenes.Solid bowl = (x, y, z) -> x * x - y * z + z * z;
        for (int margin = 0; margin < 2; margin++) {
            Scenes.Solid solid = margin == 0 ? ramp : bowl;
            float[] values = Scenes.volume(BOX, solid);
            for (int trial = 0; trial < 200; trial++) {
                float x = random.nextFloat(margin, 7 - margin);
                float y = random.nextFloat(margin, 5 - margin);
                float z = random.nextFloat(margin, 9 - margin);
                assertEquals(solid.at(x - 4, y - 3, z - 5), new Cubic(BOX).at(values, x, y, z), 1e-4);
            }
        }
    }

    @Test
    void slopesAreExactForARampAndForACubicWithin() {
        float[] ramp = Scenes.volume(BOX, (x, y, z) -> x + 2 * y + 3 * z);
        for (int axis = 0; axis < 3; axis++) {
            for (float slope : new Axis(BOX, axis).slopes(ramp)) {
                assertEquals(axis + 1, slope, 1e-5);
            }
        }
        assertEquals(12, new Axis(BOX, 2).slopes(Scenes.volume(BOX, (x, y, z) -> z * z * z))[7 * 48], 1e-4);
    }

    @Test
    void theMedianIsTheMiddleOfFiveSortedNeighbours() {
        float[] values = Vectors.toFloats(random.doubles(BOX.size()).toArray());
        float[] medians = new float[values.length];
        new Axis(BOX, 2).median(values, medians);
        for (int voxel = 0; voxel < values.length; voxel++) {
            double[] five = new double[5];
            for (int i = 0; i < 5; i++) {
                five[i] = values[voxel % 48 + 48 * Math.max(0, Math.min(9, voxel / 48 + i - 2))];
            }
            Arrays.sort(five);
            assertEquals(five[2], medians[voxel]);
        }
    }

    @Test
    void aWeightCountsLikeRepeatsOfItsValue() {
        for (int count = 1; count < 60; count++) {
            double[] values = random.ints(count, 0, 20).asDoubleStream().toArray();
            double[] weights = random.ints(count, 1, 9).asDoubleStream().toArray();
            double[] repeated = IntStream.range(0, count)
                    .flatMap(i -> IntStream.generate(() -> i).limit((long) weights[i]))
                    .mapToDouble(i -> values[i])
                    .sorted()
                    .toArray();
            assertEquals(
                    repeated[(repeated.length - 1) / 2],
                    WeightedMedian.of(Vectors.toFloats(values), Vectors.toFloats(weights), count));
        }
    }
}
