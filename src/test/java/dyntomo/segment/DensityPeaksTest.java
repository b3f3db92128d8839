package dyntomo.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DensityPeaksTest {
    private static final float NAN = Float.NaN;

    @Test
    void neighbourhoodsAreWholeShellsOfCalibratedDistance() {
        assertEquals(202, new Neighbourhood(new Volume(1, 1, Spacing.CUBIC, new float[2]), 200).size());
        assertEquals(
                202, new Neighbourhood(new Volume(1, 1, new Spacing(3.000003, 3.000003, 3), new float[2]), 200).size());
        assertEquals(196, new Neighbourhood(row(1), 200).size());
        // Eight within the slice, and the two that share a face however far they are.
        assertEquals(10, new Neighbourhood(new Volume(1, 1, new Spacing(1, 1, 50), new float[2]), 8).size());
    }

    @Test
    void aCentreHasNoDenserNeighbour() {
        Volume volume = row(9, 1, 8, 7);
        assertLabels(new DensityPeaks(0, 4, false), volume, 1, 1, 2, 2);
        assertLabels(new DensityPeaks(0, 12, false), volume, 1, 1, 1, 1);
    }

    @Test
    void aVoxelFollowsItsNearestDenserNeighbourAndOfTwoTheDenser() {
        assertLabels(new DensityPeaks(0, 12, false), row(9, 8, 2, 3, 4, 5), 1, 1, 1, 2, 2, 2);
        assertLabels(new DensityPeaks(0, 12, false), row(5, 4, 3, 2, 8, 9), 2, 2, 2, 1, 1, 1);
    }

    @Test
    void theHaloLiesBelowTheDensestVoxelOfTheBorder() {
        // The border is 2 | 3, so the saddle is 3.
        assertLabels(new DensityPeaks(0, 4, true), row(1, 3, 9, 5, 2, 3, 7, 2.5f), 0, 1, 1, 1, 0, 2, 2, 0);
    }

    @Test
    void eachClusterIsCutAtItsOwnHighestSaddle() {
        assertLabels(
                new DensityPeaks(0, 4, true), row(4, 20, 7, 5, 6, 15, 4, 1, 2, 9, 3), 0, 1, 1, 0, 2, 2, 0, 0, 3, 3, 3);
    }

    @Test
    void aBorderCrossesEmptyVoxelsOnlyFromItsEdge() {
        // 6 has 4 for a neighbour too, but 3 is nearer to it.
        Volume volume = row(20, 19, 18, 6, 3, 0, 4, 4.5f, 5, 5.5f, 10);
        Neighbourhood neighbourhood = new Neighbourhood(volume, 28);
        Peaks peaks = new Peaks(volume, neighbourhood, Progress.NONE);
        assertArrayEquals(new int[] {1, 1, 1, 1, 1, 0, 2, 2, 2, 2, 2}, peaks.cluster);
        assertEquals(List.of(new Saddle(1, 2, 4)), new Borders(volume, neighbourhood, peaks).saddles(Progress.NONE));
    }

    @Test
    void thickSlicesMeetEvenWhereAnotherClusterIsNearer() {
        Volume offset = new Volume(4, 1, new Spacing(1, 1, 5), new float[] {9, 2, 2, 8, 0, 5, 0, 0});
        Neighbourhood neighbourhood = new Neighbourhood(offset, 4);
        assertEquals(
                List.of(new Saddle(1, 2, 2), new Saddle(1, 3, 2)),
                new Borders(offset, neighbourhood, new Peaks(offset, neighbourhood, Progress.NONE))
                        .saddles(Progress.NONE));
    }

    @Test
    void aPeakMergesWhenItIsWithinBothErrorsOfTheSaddle() {
        // log(110 / 100) = log(1 + m / 110) + log(1 + m / 100) at m = 5.1
        Volume volume = row(200, 150, 90, 100, 110);
        assertLabels(new DensityPeaks(5.0, 4, false), volume, 1, 1, 1, 2, 2);
        assertLabels(new DensityPeaks(5.2, 4, false), volume, 1, 1, 1, 1, 1);
    }

    @Test
    void theHighestSaddleMergesFirstAndTheHigherPeakSurvives() {
        // 104 is within reach of both saddles. Once it has joined 150, their peak stands out from 100.
        assertLabels(
                new DensityPeaks(5, 4, false),
                row(200, 120, 99, 100, 104, 102, 101, 103, 150),
                1,
                1,
                1,
                2,
                2,
                2,
                2,
                2,
                2);
    }

    @Test
    void aFaintSaddleJoinsNothing() {
        assertLabels(new DensityPeaks(1, 4, false), row(50, 2e-4f, 1e-5f, 1e-4f, 40), 1, 1, 1, 2, 2);
    }

    @Test
    void aPlateauIsOneCentreEvenIfItIsBent() {
        Volume bent = new Volume(4, 3, Spacing.CUBIC, new float[] {5, 1, 1, 5, 5, 1, 1, 5, 5, 5, 5, 5});
        assertEquals(1, new Peaks(bent, new Neighbourhood(bent, 8), Progress.NONE).count());
        assertLabels(new DensityPeaks(0, 12, false), row(9, 9, 1, 5, 5, 5, 5), 1, 1, 1, 2, 2, 2, 2);
    }

    @Test
    void aShelfJoinsThePeakAboveIt() {
        assertLabels(new DensityPeaks(0.01, 4, false), row(9, 5, 5, 5, 5, 1), 1, 1, 1, 1, 1, 1);
    }

    @Test
    void emptyVoxelsAndIslandsOfNoiseGetNoLabel() {
        assertLabels(
                new DensityPeaks(1, 4, true),
                row(9, 0, -3, 8, NAN, Float.POSITIVE_INFINITY, 7, 0, 0.5f),
                1,
                0,
                0,
                2,
                0,
                0,
                3,
                0,
                0);
        assertLabels(new DensityPeaks(0, 4, true), row(0, 0), 0, 0);
    }

    @Test
    void theOnlyClusterIsCutAtItsDensestClassAndIsWarnedOf() {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertArrayEquals(
                new int[] {0, 0, 0, 1, 1, 0, 0},
                new DensityPeaks(0.5, 4, true).cluster(row(1, 5, 5.2f, 9, 8.8f, 5, 1), warnings).ofVoxel);
        assertTrue(warnings.toString().contains("Only one cluster"));
    }

    @Test
    void noiseDoesNotSplitTheOnlyCluster() {
        DensityPeaks clustering = new DensityPeaks(1, 4, true);
        assertLabels(clustering, row(1, 1, 8.6f, 9.4f, 8.6f, 9.3f, 1), 0, 0, 1, 1, 1, 1, 0);
        assertLabels(clustering, row(8.6f, 9.4f, 9, 9.3f), 1, 1, 1, 1);
        assertLabels(clustering, row(9, 9, 9), 1, 1, 1);
    }

    @Test
    void clustersThatTouchNoOtherHaveNoHaloAndAreWarnedOf() {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertArrayEquals(
                new int[] {1, 1, 1, 0, 0, 0, 2, 2},
                new DensityPeaks(0.1, 4, true).cluster(row(1, 5, 9, 0, 0, 0, 8, 2), warnings).ofVoxel);
        assertTrue(warnings.toString().contains("no halo"));
    }

    @Test
    void blocksAreIndependent() {
        Volume column = new Volume(1, 1, Spacing.CUBIC, new float[] {1, 2, 3, 4, 5});
        DensityPeaks clustering = new DensityPeaks(0, 6, false);
        assertArrayEquals(new int[] {1, 1, 1, 1, 1}, clustering.inBlocks(column, 5, Progress.NONE).ofVoxel);
        assertArrayEquals(new int[] {1, 1, 2, 2, 3}, clustering.inBlocks(column, 2, Progress.NONE).ofVoxel);
    }

    @Test
    void mirroringAndRescalingChangeNoLabel() {
        Random random = new Random(3);
        Volume volume = new Volume(
                20,
                15,
                Spacing.CUBIC,
                Vectors.toFloats(random.doubles(20 * 15 * 6).toArray()));
        int last = volume.values.length - 1;
        Volume mirrored = volume.with(voxel -> 1024 * volume.values[last - voxel]);
        Labels labels = new DensityPeaks(0.02, 18, true).cluster(volume, Progress.NONE);
        int[] others = new DensityPeaks(1024 * 0.02, 18, true).cluster(mirrored, Progress.NONE).ofVoxel;
        assertTrue(labels.count > 5, "clusters: " + labels.count);
        assertArrayEquals(
                labels.ofVoxel,
                volume.voxels().map(voxel -> others[last - voxel]).toArray());
    }

    static Volume row(float... values) {
        return new Volume(values.length, 1, Spacing.CUBIC, values);
    }

    private static void assertLabels(DensityPeaks clustering, Volume volume, int... expected) {
        assertArrayEquals(expected, clustering.cluster(volume, Progress.NONE).ofVoxel);
    }
}
