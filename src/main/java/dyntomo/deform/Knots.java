package dyntomo.deform;

import dyntomo.base.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How freely a deformation bends: the cells of its spline, each a power of two.
 *
 * @param space across the grid
 * @param time through the frames that are solved together
 */
public record Knots(int space, int time) {
    public static final int MOST = 32;

    public Knots {
        requireCells("space_cells", space);
        requireCells("time_cells", time);
    }

    public static void requireCells(String key, @Nullable Integer cells) {
        if (cells != null && (Integer.bitCount(cells) != 1 || cells < 1 || cells > MOST)) {
            throw new BadInputException(key + "=" + cells + " is out of range. Give 1, 2, 4, 8, 16 or " + MOST + ".");
        }
    }
}
