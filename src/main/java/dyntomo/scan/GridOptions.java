package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/** The grid keys. A value is null where it was left out. */
public record GridOptions(
        @Nullable Integer size,
        @Nullable Double pixel,
        double centreX,
        double centreY,
        @Nullable Integer slices,
        double centreZ) {
    public static final GridOptions NONE = new GridOptions(null, null, 0, 0);

    /** With the keys of a cone left out. */
    public GridOptions(@Nullable Integer size, @Nullable Double pixel, double centreX, double centreY) {
        this(size, pixel, centreX, centreY, null, 0);
    }

    public static GridOptions of(Grid grid) {
        return new GridOptions(
                grid.size(),
                grid.pixel(),
                grid.centreX(),
                grid.centreY(),
                grid.slices() == 0 ? null : grid.slices(),
                grid.centreZ());
    }

    /** Fills the gaps as {@link Scan#grid} does. The slices of a cone cover what it sees of the rotation axis. */
    public Grid resolve(Scan scan) {
        Grid plane = plane(scan);
        Geometry geometry = scan.geometry();
        if (!geometry.isCone() || scan.matrix() != null) {
            if (slices != null || centreZ != 0) {
                throw new BadInputException("slices and centre_z are for a cone beam, and a method that works on "
                        + "its volume. Here each detector row gives a slice, so leave them out.");
            }
            return plane;
        }
        Require.within("slices", slices, 1, Grid.LARGEST);
        Require.finite("centre_z", centreZ);
        int rows = scan.shape().slices();
        double top = (geometry.alignment().levelRow(rows) + 0.5) * geometry.rowSpacing();
        double bottom = top - rows * geometry.rowSpacing();
        double seen = 2 * Math.max(top - centreZ, centreZ - bottom) / plane.pixel();
        if (slices != null && Math.abs(centreZ - (top + bottom) / 2) >= (top - bottom + slices * plane.pixel()) / 2) {
            throw new BadInputException("The slices lie outside the cone, which sees heights from "
                    + Numbers.text(Numbers.rounded(bottom)) + " to " + Numbers.text(Numbers.rounded(top))
                    + ". Give a centre_z between them, in the scan's unit of length.");
        }
        return plane.withSlices(slices != null ? slices : (int) Math.max(1, Math.ceil(seen - 1e-6)), centreZ);
    }

    private Grid plane(Scan scan) {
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
