package dyntomo.motion;

import dyntomo.base.Numbers;
import dyntomo.raster.Slopes;
import java.util.Arrays;

/** A pair of frames cut into squares of a few pixels, on which a flow is given in units of cells. */
final class Cells {
    /** The most pixels along a side of a cell. */
    static final int SIDE = 4;

    private final ImagePair pair;
    private final Slopes slopes;
    private final int across;
    private final int down;

    /** The first column of each cell, and the end of the last. */
    private final int[] starts;

    /** For each column, the last cell whose centre is to its left, and its share of the way to the next centre. */
    private final int[] nearCells;

    private final float[] nearShares;

    /**
     * For each cell, the means of g g', of -g c and of c^2, where c is the change that the flow leaves unexplained, and
     * g is its gradient with respect to the flow.
     */
    record Sums(float[] xx, float[] xy, float[] yy, float[] x, float[] y, float[] squares) {
        Sums(int cells) {
            this(
                    new float[cells],
                    new float[cells],
                    new float[cells],
                    new float[cells],
                    new float[cells],
                    new float[cells]);
        }
    }

    Cells(ImagePair pair) {
        this.pair = pair;
        slopes = Slopes.of(pair.before(), pair.width());
        across = Numbers.partsOf(pair.width(), SIDE);
        down = Numbers.partsOf(pair.height(), SIDE);
        starts = new int[across + 1];
        Arrays.setAll(starts, cell -> (int) Math.round((double) cell * pair.width() / across));
        nearCells = new int[pair.width()];
        nearShares = new float[pair.width()];
        for (int column = 0; column < pair.width(); column++) {
            double place = Math.max(0, (column + 0.5) * across / pair.width() - 0.5);
            nearCells[column] = (int) place;
            nearShares[column] = (float) (place - nearCells[column]);
        }
    }

    int across() {
        return across;
    }

    int down() {
        return down;
    }

    /** The mean width of a cell, in pixels. */
    float wide() {
        return (float) pair.width() / across;
    }

    float high() {
        return (float) pair.height() / down;
    }

    Sums sums(Flow flow) {
        Sums sums = new Sums(across * down);
        int height = pair.height();
        float[] right = new float[across + 1];
        float[] lower = new float[across + 1];
        for (int row = 0; row < height; row++) {
            float level = (row + 0.5f) * down / height - 0.5f;
            blendRows(flow.right(), level, wide(), right);
            blendRows(flow.down(), level, high(), lower);
            addRow(row, right, lower, sums, Math.round(level) * across);
        }
        return sums;
    }

    /** One part of the flow, in pixels, at a level between the rows of cells. */
    private void blendRows(float[] motion, float level, float scale, float[] blend) {
        int top = (int) level;
        int below = level > 0 && top < down - 1 ? across : 0;
        for (int cell = 0, at = top * across; cell < across; cell++, at++) {
            blend[cell] = scale * (motion[at] + (level - top) * (motion[at + below] - motion[at]));
        }
        blend[across] = blend[across - 1];
    }

    /** The warp, its gradient and the sums share one pass, which is most of the method's time. */
    private void addRow(int row, float[] right, float[] lower, Sums sums, int firstCell) {
        int width = pair.width();
        int height = pair.height();
        float[] after = pair.after();
        int east = width > 1 ? 1 : 0;
        int south = height > 1 ? width : 0;
        float wide = wide();
        float high = high();
        float mean = 1 / (wide * high);
        for (int cell = 0; cell < across; cell++) {
            float xx = 0;
            float xy = 0;
            float yy = 0;
            float xc = 0;
            float yc = 0;
            float cc = 0;
            for (int column = starts[cell]; column < starts[cell + 1]; column++) {
                int near = nearCells[column];
                float x = column + right[near] + nearShares[column] * (right[near + 1] - right[near]);
                float y = row + lower[near] + nearShares[column] * (lower[near + 1] - lower[near]);
                int left = (int) x;
                int top = (int) y;
                if (x >= 0 && y >= 0 && left < width - east && top < Math.max(1, height - 1)) {
                    int pixel = row * width + column;
                    int at = top * width + left;
                    float upperRise = after[at + east] - after[at];
                    float lowerRise = after[at + south + east] - after[at + south];
                    float upper = after[at] + (x - left) * upperRise;
                    float fall = after[at + south] + (x - left) * lowerRise - upper;
                    float trust = pair.knownBefore()[pixel] * pair.knownAfter()[at];
                    trust *= trust;
                    float change = trust * (upper + (y - top) * fall - pair.before()[pixel]);
                    float gx = trust * (slopes.right()[pixel] + upperRise + (y - top) * (lowerRise - upperRise));
                    float gy = trust * (slopes.down()[pixel] + fall);
                    xx += gx * gx;
                    xy += gx * gy;
                    yy += gy * gy;
                    xc += gx * change;
                    yc += gy * change;
                    cc += change * change;
                }
            }
            // The gradient is the mean of both frames', and a cell's unit of motion is its side.
            sums.xx[firstCell + cell] += mean * wide * wide / 4 * xx;
            sums.xy[firstCell + cell] += mean * wide * high / 4 * xy;
            sums.yy[firstCell + cell] += mean * high * high / 4 * yy;
            sums.x[firstCell + cell] -= mean * wide / 2 * xc;
            sums.y[firstCell + cell] -= mean * high / 2 * yc;
            sums.squares[firstCell + cell] += mean * cc;
        }
    }
}
