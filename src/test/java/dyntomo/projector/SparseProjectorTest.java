package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dyntomo.Fixtures;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import org.junit.jupiter.api.Test;

class SparseProjectorTest extends ProjectorContract {
    @Override
    Projector projector(Geometry geometry, Grid grid) {
        return SparseProjector.of(new JosephProjector(geometry, 0, grid));
    }

    @Test
    void anEntryOutsideTheImageIsRefused() {
        Fixtures.assertRefused(
                "matrix", () -> new SparseProjector(4, 1, new int[] {0, 1}, new int[] {4}, new float[1]));
    }

    @Test
    void binningSumsTheMeasuredRaysOverTheRootOfTheirNumber() {
        Projector identity = new SparseProjector(
                5, 1, new int[] {0, 1, 2, 3, 4, 5}, new int[] {0, 1, 2, 3, 4}, new float[] {1, 1, 1, 1, 1});
        Frame binned = BinnedProjector.of(new Frame(identity, new float[] {1, 3, Float.NaN, 5, Float.NaN}), 2);
        float first = (float) (4 / Math.sqrt(2));
        assertArrayEquals(new float[] {first, 5, Float.NaN}, binned.values(), 1e-6f);
        assertArrayEquals(new float[] {first, 5, 0}, binned.projector().project(new float[] {1, 3, 9, 5, 9}), 1e-6f);
        assertArrayEquals(new float[] {0, 0, 0, 2, 0}, binned.projector().backProject(new float[] {0, 2, 7}));
    }
}
