package dyntomo.motion;

import dyntomo.base.Numbers;
import dyntomo.raster.Blur;
import dyntomo.raster.Lattice;
import dyntomo.raster.Lines;
import java.util.Arrays;

/**
 * Undoes a change of brightness that varies slowly. The frames are compared where the flow has aligned them, so frames
 * that are equally bright stay as they are, however they deform.
 */
final class Shading {
    /** The window's standard deviation is this share of the longest side, within limits in voxels. */
    private static final double WINDOW = 1.0 / 12;

    private static final double NARROWEST = 2;
    private static final double WIDEST = 12;

    /** Is added to both variances, so that the gain is 1 where the frames are flat. */
    private static final double LEAST_VARIANCE = 0.1;

    /** A smaller difference is never taken for something that is covered. */
    private static final double LEAST_DIFFERENCE = 0.01;

    private Shading() {}

    /** Gives the values, in place, the local mean and contrast of a frame. */
    static void match(float[] values, Level frame, float[] trust) {
        // A first fit shows what differs by more than shading, as where a thing is covered. That then counts little.
        fit(values, frame, trust);
        float[] weights = new float[values.length];
        double sum = Float.MIN_NORMAL;
        double total = Float.MIN_NORMAL;
        for (int voxel = 0; voxel < values.length; voxel++) {
            weights[voxel] = values[voxel] - frame.values()[voxel];
            sum += trust[voxel] * Math.abs(weights[voxel]);
            total += trust[voxel];
        }
        float usual = (float) Math.max(sum / total, LEAST_DIFFERENCE);
        for (int voxel = 0; voxel < values.length; voxel++) {
            float excess = weights[voxel] / usual;
            weights[voxel] = trust[voxel] / (1 + excess * excess);
        }
        fit(values, frame, weights);
    }

    private static void fit(float[] values, Level frame, float[] trust) {
        Lattice lattice = frame.lattice();
        double sigma = Numbers.clamp(WINDOW * frame.longestSide(), NARROWEST, WIDEST);
        // So wide a window needs only sums over cells.
        int side = (int) Math.max(1, sigma / 2);
        Lattice cells = new Lattice(
                Numbers.partsOf(lattice.width(), side),
                Numbers.partsOf(lattice.height(), side),
                Numbers.partsOf(lattice.slices(), side));
        float[][] sums = moments(values, frame, trust, cells);
        Blur window = new Blur(sigma / side);
        for (int moment = 0; moment < sums.length; moment++) {
            sums[moment] = cells.blurred(sums[moment], window, window);
        }
        float[] gains = new float[cells.size()];
        float[] offsets = new float[cells.size()];
        for (int cell = 0; cell < gains.length; cell++) {
            double weight = sums[0][cell] + 1e-6;
            double own = sums[1][cell] / weight;
            double wanted = sums[2][cell] / weight;
            gains[cell] = (float) Math.sqrt((Math.max(0, sums[4][cell] / weight - wanted * wanted) + LEAST_VARIANCE)
                    / (Math.max(0, sums[3][cell] / weight - own * own) + LEAST_VARIANCE));
            offsets[cell] = (float) (wanted - gains[cell] * own);
        }
        float[] gain = cells.resized(gains, lattice);
        float[] offset = cells.resized(offsets, lattice);
        Lines.forEach(lattice, (start, row, slice) -> {
            for (int voxel = start; voxel < start + lattice.width(); voxel++) {
                values[voxel] = gain[voxel] * values[voxel] + offset[voxel];
            }
        });
    }

    /** For each cell, the trusted sums of 1, of either frame, and of the square of either. */
    private static float[][] moments(float[] values, Level frame, float[] trust, Lattice cells) {
        Lattice lattice = frame.lattice();
        float[][] sums = new float[5][cells.size()];
        int[] columns = new int[lattice.width()];
        Arrays.setAll(columns, column -> cell(column, lattice.width(), cells.width()));
        for (int line = 0, voxel = 0; voxel < values.length; line++) {
            int first = cell(line / lattice.height(), lattice.slices(), cells.slices()) * cells.planeSize()
                    + cell(line % lattice.height(), lattice.height(), cells.height()) * cells.width();
            for (int column = 0; column < lattice.width(); column++, voxel++) {
                int cell = first + columns[column];
                float own = values[voxel];
                float wanted = frame.values()[voxel];
                sums[0][cell] += trust[voxel];
                sums[1][cell] += trust[voxel] * own;
                sums[2][cell] += trust[voxel] * wanted;
                sums[3][cell] += trust[voxel] * own * own;
                sums[4][cell] += trust[voxel] * wanted * wanted;
            }
        }
        return sums;
    }

    private static int cell(int place, int length, int cells) {
        return (int) ((place + 0.5) * cells / length);
    }
}
