package dyntomo.motion;

import dyntomo.raster.Axis;
import dyntomo.raster.Lattice;
import dyntomo.raster.Lines;
import dyntomo.raster.WeightedMedian;

/**
 * Moves the edges between motions onto the edges of the image. Near such an edge, a voxel takes the weighted median of
 * the flow of voxels that look like it and stay in sight: the non-local term of D. Sun, S. Roth and M. Black, "Secrets
 * of optical flow estimation and their principles" (2010).
 */
final class MotionEdges {
    /** The window reaches so many voxels in each direction, and takes every so many. A volume has more to spare. */
    private static final int PLANE_REACH = 6;

    private static final int PLANE_STEP = 2;
    private static final int VOLUME_REACH = 3;
    private static final int VOLUME_STEP = 3;

    /** An edge is where the flow bends by more than so many voxels across the window. */
    private static final float EDGE = 1;

    /** The differences at which a neighbour starts to count less: of brightness, of convergence, and of the change. */
    private static final float UNLIKE = 1;

    private static final float CONVERGING = 0.3f;
    private static final float UNEXPLAINED = 0.5f;

    private final Level frame;
    private final Lattice lattice;
    private final Flow flow;
    private final float[] visible;
    private final int reach;
    private final int step;

    private MotionEdges(Level frame, Flow flow, Comparison comparison) {
        this.frame = frame;
        this.flow = flow;
        lattice = frame.lattice();
        visible = visible(flow, comparison);
        reach = lattice.slices() > 1 ? VOLUME_REACH : PLANE_REACH;
        step = lattice.slices() > 1 ? VOLUME_STEP : PLANE_STEP;
    }

    /** Changes the flow, which starts from the frame. */
    static void sharpen(Flow flow, Level frame, Comparison comparison) {
        MotionEdges edges = new MotionEdges(frame, flow.copy(), comparison);
        Lines.forEach(frame.lattice(), (start, row, slice) -> edges.sharpenRow(start, row, slice, flow));
    }

    /** A voxel is probably being covered where the flow converges, or fails to explain it. */
    private static float[] visible(Flow flow, Comparison comparison) {
        Lattice lattice = flow.lattice();
        float[] visible = new float[lattice.size()];
        for (int axis = 0; axis < lattice.axes(); axis++) {
            float[] slopes = new Axis(lattice, axis).slopes(flow.along(axis));
            for (int voxel = 0; voxel < visible.length; voxel++) {
                visible[voxel] += slopes[voxel];
            }
        }
        float unexplained = UNEXPLAINED + 2 * comparison.misfit();
        for (int voxel = 0; voxel < visible.length; voxel++) {
            visible[voxel] = bell(Math.min(0, visible[voxel]) / CONVERGING)
                    * bell(comparison.trust()[voxel] * comparison.change()[voxel] / unexplained);
        }
        return visible;
    }

    /** Like a Gaussian, but cheaper, and with tails that never vanish. */
    private static float bell(float distance) {
        float root = 1 / (1 + distance * distance / 4);
        return root * root;
    }

    private void sharpenRow(int start, int row, int slice, Flow sharp) {
        int side = 2 * reach / step + 1;
        int[] others = new int[side * side * side];
        float[] weights = new float[others.length];
        float[] values = new float[others.length];
        float[] shuffled = new float[others.length];
        for (int column = 0; column < lattice.width(); column++) {
            if (isNearEdge(start + column, column, row, slice)) {
                int count = neighbours(column, row, slice, others);
                float own = frame.values()[start + column];
                for (int i = 0; i < count; i++) {
                    weights[i] = visible[others[i]] * bell((frame.values()[others[i]] - own) / UNLIKE);
                }
                for (int axis = 0; axis < lattice.axes(); axis++) {
                    float[] motion = flow.along(axis);
                    for (int i = 0; i < count; i++) {
                        values[i] = motion[others[i]];
                        shuffled[i] = weights[i];
                    }
                    sharp.along(axis)[start + column] = WeightedMedian.of(values, shuffled, count);
                }
            }
        }
    }

    /** An even stretch or turn is no edge, so the test is on how the flow bends. */
    private boolean isNearEdge(int voxel, int column, int row, int slice) {
        return bends(voxel, 1, column, lattice.width())
                || bends(voxel, lattice.width(), row, lattice.height())
                || bends(voxel, lattice.planeSize(), slice, lattice.slices());
    }

    private boolean bends(int voxel, int stride, int place, int length) {
        int far = stride * Math.min(reach, Math.min(place, length - 1 - place));
        float bend = 0;
        for (int axis = 0; axis < lattice.axes(); axis++) {
            float[] motion = flow.along(axis);
            bend += Math.abs(motion[voxel - far] - 2 * motion[voxel] + motion[voxel + far]);
        }
        return bend > EDGE;
    }

    private int neighbours(int column, int row, int slice, int[] others) {
        int count = 0;
        for (int z = first(slice); z <= Math.min(slice + reach, lattice.slices() - 1); z += step) {
            for (int y = first(row); y <= Math.min(row + reach, lattice.height() - 1); y += step) {
                for (int x = first(column); x <= Math.min(column + reach, lattice.width() - 1); x += step) {
                    others[count++] = (z * lattice.height() + y) * lattice.width() + x;
                }
            }
        }
        return count;
    }

    private int first(int place) {
        return place < reach ? place % step : place - reach;
    }
}
