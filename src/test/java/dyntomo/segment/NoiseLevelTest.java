package dyntomo.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NoiseLevelTest {
    private static final Volume GRID = new Volume(64, 64, Spacing.CUBIC, new float[64 * 64 * 8]);

    @Test
    void whiteNoiseIsMeasuredWithOrWithoutAir() {
        double[] noise = new double[GRID.values.length];
        Random random = new Random(2);
        Arrays.setAll(noise, voxel -> 0.03 * random.nextGaussian());
        assertEquals(0.03, NoiseLevel.of(GRID.with(voxel -> 1 + noise[voxel]), Progress.NONE), 0.006);
        assertEquals(
                0.03,
                NoiseLevel.of(GRID.with(voxel -> GRID.row(voxel) < 20 ? 1 + noise[voxel] : 0), Progress.NONE),
                0.006);
    }

    @Test
    void spikesOnAFlatImageAreNoise() {
        Volume spiked = GRID.with(voxel -> voxel % 1001 == 0 ? 1.15 : 1);
        DensityPeaks clustering = new DensityPeaks(3.4 * NoiseLevel.of(spiked, Progress.NONE), 200, true);
        assertEquals(1, clustering.cluster(spiked, Progress.NONE).count);
    }

    @Test
    void brightBeadsAreNotNoise() {
        Volume beads = GRID.with(voxel -> voxel == 650 || voxel == 20_000 ? 3 : 1);
        DensityPeaks clustering = new DensityPeaks(3.4 * NoiseLevel.of(beads, Progress.NONE), 200, true);
        assertEquals(2, clustering.cluster(beads, Progress.NONE).count);
    }

    @Test
    void aCleanImageHasAFloor() {
        assertEquals(0.01, NoiseLevel.of(GRID.with(voxel -> 2), Progress.NONE), 1e-9);
    }

    @Test
    void countingBitsGivesTheQuantilesOfSorting() {
        double[] values = Vectors.toDoubles(
                Vectors.toFloats(new Random(1).doubles(5001, -2, 3).toArray()));
        for (double share : new double[] {0, 0.5, 0.99, 1}) {
            assertEquals(Quantile.ofFew(Arrays.stream(values), share), Quantile.of(() -> Arrays.stream(values), share));
        }
    }
}
