package dyntomo.scan;

import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/**
 * How the detector sits beside an upright one that stands still.
 *
 * @param roll the degrees by which it turns in its own plane, from the direction of its bins towards the top
 * @param levelRow the row, from 0, that level rays hit and about which it turns; null for the middle
 * @param shifts by how many bins the axis lies further on in each view, if it shakes
 */
public record Alignment(
        double roll, @Nullable Double levelRow, @Nullable PerView shifts) {
    public static final Alignment UPRIGHT = new Alignment(0, null, null);

    public Alignment {
        Require.within("roll", roll, -45, 45);
        Require.within("level_row", levelRow, -1e6, 1e6);
    }

    public boolean isUpright() {
        return roll == 0 && shifts == null;
    }

    /** The level row of a detector with so many rows. */
    public double levelRow(int rows) {
        return levelRow != null ? levelRow : (rows - 1) / 2.0;
    }

    public Alignment withRoll(double other) {
        return new Alignment(other, levelRow, shifts);
    }

    public Alignment withShifts(@Nullable PerView other) {
        return new Alignment(roll, levelRow, other);
    }
}
