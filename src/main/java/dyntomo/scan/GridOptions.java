package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import org.jspecify.annotations.Nullable;

/** The grid keys. A value is null where it was left out. */
public record GridOptions(@Nullable Integer size, @Nullable Double pixel, double centreX, double centreY) {
    public static final GridOptions NONE = new GridOptions(null, null, 0, 0);

    public static GridOptions of(Grid grid) {
        return new GridOptions(grid.size(), grid.pixel(), grid.centreX(), grid.centreY());
    }

    /** Fills the gaps as {@link Scan#grid} does. */
    public Grid resolve(Scan scan) {
        Grid centred = scan.grid(size, pixel);
        Grid grid = new Grid(centred.size(), centred.pixel(), centreX, centreY);
        if (grid.isCentred()) {
            return centred;
        }
        scan.requireRays("A grid off the centre", "Leave centre_x and centre_y out.");
        double reach = (scan.geometry().fieldOfView() + grid.size() * grid.pixel()) / 2;
        if (Math.max(Math.abs(centreX), Math.abs(centreY)) >= reach) {
            throw new BadInputException("centre_x and centre_y put the grid outside the field of view, which is "
                    + Numbers.text(Numbers.rounded(scan.geometry().fieldOfView()))
                    + " wide. They count from the rotation axis, in the scan's unit of length.");
        }
        return grid;
    }
}
