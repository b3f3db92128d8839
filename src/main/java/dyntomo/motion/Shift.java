package dyntomo.motion;

import dyntomo.base.Threads;
import dyntomo.raster.Blur;
import dyntomo.raster.Lattice;
import java.util.Arrays;
import java.util.Comparator;

/**
 * A move of a whole frame by whole voxels, as when a sample is taken out and put back.
 *
 * @param score the correlation of the frames' detail, less for a small overlap
 */
record Shift(int right, int down, int deeper, double score) {
    /** The search reaches one part in so many of each side. */
    private static final int PARTS = 3;

    /** Detail is what this blur takes away, so that shading does not count. */
    private static final Blur SHADING = new Blur(1.5);

    /** Tries every shift, so the frames must be small. */
    static Flow best(Level before, Level after) {
        Lattice lattice = before.lattice();
        float[] from = detail(before);
        float[] to = detail(after);
        int[] reach = {lattice.width() / PARTS, lattice.height() / PARTS, lattice.slices() / PARTS};
        Shift best = Threads.map(2 * reach[2] + 1, index -> {
                    Shift found = new Shift(0, 0, 0, 0);
                    for (int down = -reach[1]; down <= reach[1]; down++) {
                        for (int right = -reach[0]; right <= reach[0]; right++) {
                            Shift tried = scored(lattice, from, to, right, down, index - reach[2]);
                            found = tried.score > found.score ? tried : found;
                        }
                    }
                    return found;
                })
                .stream()
                .max(Comparator.comparingDouble(Shift::score))
                .orElseThrow();
        return Flow.of(lattice, axis -> {
            float[] motion = new float[lattice.size()];
            Arrays.fill(motion, axis == 0 ? best.right : axis == 1 ? best.down : best.deeper);
            return motion;
        });
    }

    /** Strong detail is flattened, or one bright wall that stands still would outvote the sample. */
    private static float[] detail(Level level) {
        float[] detail = level.lattice().blurred(level.values(), SHADING, SHADING);
        for (int voxel = 0; voxel < detail.length; voxel++) {
            detail[voxel] = level.known()[voxel] * Math.signum(level.values()[voxel] - detail[voxel]);
        }
        return detail;
    }

    private static Shift scored(Lattice lattice, float[] from, float[] to, int right, int down, int deeper) {
        int offset = deeper * lattice.planeSize() + down * lattice.width() + right;
        int length = lattice.width() - Math.abs(right);
        float sum = 0;
        int count = 0;
        for (int slice = Math.max(0, -deeper); slice < lattice.slices() - Math.max(0, deeper); slice++) {
            for (int row = Math.max(0, -down); row < lattice.height() - Math.max(0, down); row++) {
                int start = slice * lattice.planeSize() + row * lattice.width() + Math.max(0, -right);
                for (int voxel = start; voxel < start + length; voxel++) {
                    sum += from[voxel] * to[voxel + offset];
                }
                count += length;
            }
        }
        return new Shift(right, down, deeper, sum / Math.sqrt(count));
    }
}
