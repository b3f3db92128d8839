package dyntomo.motion;

import dyntomo.raster.Cubic;
import dyntomo.raster.Lattice;
import dyntomo.raster.Lines;

/**
 * The later frame, carried back along a flow and matched in brightness, beside the earlier one.
 *
 * @param mean the mean of the two
 * @param change the later less the earlier
 * @param trust how far each voxel can be believed: not at all in a hole, or beyond a face
 */
record Comparison(Lattice lattice, float[] mean, float[] change, float[] trust) {
    static Comparison of(Level before, Level after, Flow flow) {
        Lattice lattice = before.lattice();
        float[] carried = new float[lattice.size()];
        float[] trust = new float[lattice.size()];
        Lines.forEach(lattice, (start, row, slice) -> {
            Cubic cubic = new Cubic(lattice);
            for (int column = 0, voxel = start; column < lattice.width(); column++, voxel++) {
                float x = column + flow.right()[voxel];
                float y = row + flow.down()[voxel];
                float z = lattice.slices() > 1 ? slice + flow.deeper()[voxel] : 0;
                carried[voxel] = cubic.at(after.values(), x, y, z);
                float known = before.known()[voxel] * lattice.at(after.known(), x, y, z);
                trust[voxel] = known
                        * known
                        * inside(x, lattice.width())
                        * inside(y, lattice.height())
                        * inside(z, lattice.slices());
            }
        });
        Shading.match(carried, before, trust);
        float[] change = new float[carried.length];
        for (int voxel = 0; voxel < change.length; voxel++) {
            change[voxel] = carried[voxel] - before.values()[voxel];
            carried[voxel] -= change[voxel] / 2;
        }
        return new Comparison(lattice, carried, change, trust);
    }

    /** The mean size of the change that the flow leaves unexplained. */
    float misfit() {
        double sum = 0;
        double weight = Double.MIN_NORMAL;
        for (int voxel = 0; voxel < change.length; voxel++) {
            sum += trust[voxel] * Math.abs(change[voxel]);
            weight += trust[voxel];
        }
        return (float) (sum / weight);
    }

    private static float inside(float place, int length) {
        float beyond = place < 0 ? -place : place - (length - 1);
        return beyond <= 0 ? 1 : beyond < 0.5f ? 1 - 2 * beyond : 0;
    }
}
