package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.projector.Projector;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * Rows of H U for separable modes. A ray's entries are first summed against the profiles along each line of pixels that
 * it crosses, and one dense product then takes those sums across the lines.
 */
final class ModeProjector {
    private static final int RAYS_AT_ONCE = 8;
    private static final int RAYS_IN_TASK = 12 * RAYS_AT_ONCE;

    private final Block profiles;
    /** All profiles at the first position, then all at the second, and so on. */
    private final double[] byPosition;

    private final int size;
    private final int profileCount;
    private final int width;
    /** Where each mode lies in a batch's product, for a ray whose lines are rows and for one whose are columns. */
    private final int[] placesByRows;

    private final int[] placesByColumns;

    /** See {@link Modes}. */
    ModeProjector(DMatrixRMaj profiles, int[] down, int[] across) {
        this.profiles = Block.of(profiles);
        byPosition = Block.transposeOf(profiles).copy().data;
        size = profiles.numCols;
        profileCount = profiles.numRows;
        width = RAYS_AT_ONCE * profileCount;
        placesByRows = new int[down.length];
        placesByColumns = new int[down.length];
        for (int mode = 0; mode < down.length; mode++) {
            placesByRows[mode] = down[mode] * width + across[mode];
            placesByColumns[mode] = across[mode] * width + down[mode];
        }
    }

    DMatrixRMaj of(Projector projector, int[] rays, IntToDoubleFunction rayFactors, double[] modeFactors) {
        DMatrixRMaj result = new DMatrixRMaj(rays.length, modeFactors.length);
        Threads.forEach(Numbers.partsOf(rays.length, RAYS_IN_TASK), task -> {
            Batch batch = new Batch(result, modeFactors);
            int end = Math.min(rays.length, (task + 1) * RAYS_IN_TASK);
            for (int row = task * RAYS_IN_TASK; row < end; ) {
                for (; row < end && batch.rays < RAYS_AT_ONCE; row++) {
                    projector.trace(rays[row], batch);
                    batch.endRay(row, rayFactors.applyAsDouble(rays[row]));
                }
                batch.finish();
            }
        });
        return result;
    }

    /** The rays that share one dense product. */
    private final class Batch implements Projector.Entries {
        private final DMatrixRMaj result;
        private final double[] modeFactors;
        private final double[] sums = new double[size * width];
        private final double[] product = new double[profileCount * width];
        private final int[] resultRows = new int[RAYS_AT_ONCE];
        private final boolean[] byRows = new boolean[RAYS_AT_ONCE];
        private int rays;

        private int[] rows = new int[2 * size];
        private int[] columns = new int[2 * size];
        private double[] weights = new double[2 * size];
        private int entries;

        Batch(DMatrixRMaj result, double[] modeFactors) {
            this.result = result;
            this.modeFactors = modeFactors;
        }

        @Override
        public void add(int pixel, double weight) {
            if (entries == weights.length) {
                rows = Arrays.copyOf(rows, 2 * entries);
                columns = Arrays.copyOf(columns, 2 * entries);
                weights = Arrays.copyOf(weights, 2 * entries);
            }
            int row = pixel / size;
            rows[entries] = row;
            columns[entries] = pixel - row * size;
            weights[entries++] = weight;
        }

        /** A ray that misses the grid keeps its row of zeros. */
        void endRay(int resultRow, double factor) {
            if (entries == 0) {
                return;
            }
            resultRows[rays] = resultRow;
            byRows[rays] = neighbours(rows) >= neighbours(columns);
            sumAlong(byRows[rays] ? rows : columns, byRows[rays] ? columns : rows, factor);
            entries = 0;
            rays++;
        }

        void finish() {
            int used = rays * profileCount;
            Dense.setProduct(
                    profiles,
                    Block.of(sums, size, width).columns(0, used),
                    Block.of(product, profileCount, width).columns(0, used));
            for (int ray = 0; ray < rays; ray++) {
                gather(byRows[ray] ? placesByRows : placesByColumns, ray * profileCount, resultRows[ray]);
            }
            Arrays.fill(sums, 0);
            rays = 0;
        }

        private int neighbours(int[] lines) {
            int count = 0;
            for (int entry = 1; entry < entries; entry++) {
                count += lines[entry] == lines[entry - 1] ? 1 : 0;
            }
            return count;
        }

        /** Takes two entries at a time where they lie on one line, as interpolating projectors give them. */
        private void sumAlong(int[] lines, int[] positions, double factor) {
            for (int entry = 0; entry < entries; ) {
                int other = entry + 1 < entries && lines[entry + 1] == lines[entry] ? entry + 1 : entry;
                addTwo(
                        lines[entry] * width + rays * profileCount,
                        factor * weights[entry],
                        positions[entry] * profileCount,
                        other == entry ? 0 : factor * weights[other],
                        positions[other] * profileCount);
                entry = other + 1;
            }
        }

        private void addTwo(int target, double firstWeight, int first, double secondWeight, int second) {
            for (int profile = 0; profile < profileCount; profile++) {
                sums[target + profile] +=
                        firstWeight * byPosition[first + profile] + secondWeight * byPosition[second + profile];
            }
        }

        private void gather(int[] places, int offset, int resultRow) {
            double[] data = result.data;
            int start = resultRow * places.length;
            for (int mode = 0; mode < places.length; mode++) {
                data[start + mode] = modeFactors[mode] * product[offset + places[mode]];
            }
        }
    }
}
