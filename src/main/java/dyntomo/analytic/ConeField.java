package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.parts.Span;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Ray;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The voxels of a grid that lie in a cone's field of view, and the part of the detector that they fall on. */
final class ConeField {
    /** However wide the fan, the field stops at this share of the way from the axis to the source. */
    private static final double NEAREST = 0.9;

    private static final int POINTS_OF_CIRCLE = 1440;

    private final Geometry geometry;
    private final int rows;
    private final Grid grid;
    private final Perspective perspective;

    /** Of the field of view, or of the circle about the axis that holds the grid, if that is smaller. */
    private final double radius;

    private final Span[] columns;

    ConeField(Geometry geometry, int rows, Grid grid, Perspective perspective) {
        this.geometry = geometry;
        this.rows = rows;
        this.grid = grid;
        this.perspective = perspective;
        double source = perspective.depth().constant() / depthPerLength();
        radius = Math.max(0, Math.min(Math.min(geometry.fieldOfView() / 2, grid.farthestCorner()), NEAREST * source));
        columns = IntStream.range(0, grid.size()).mapToObj(this::chord).toArray(Span[]::new);
    }

    /** The columns of a line of pixels that lie in the field. */
    Span columns(int line) {
        return columns[line];
    }

    /** The slices that reach into what the cone sees of the rotation axis. Half of all views see their voxels. */
    Span slices() {
        double middle = (grid.slices() - 1) / 2.0 + grid.centreZ() / grid.pixel();
        double perRow = geometry.rowPitch() * perspective.depth().constant() / grid.pixel();
        double top = middle - (levelRow() + 0.5) * perRow;
        int from = (int) Numbers.clamp(Math.floor(top + 0.5 + 1e-6), 0, grid.slices());
        return new Span(from, (int) Numbers.clamp(Math.ceil(top + rows * perRow + 0.5 - 1e-6), from, grid.slices()));
    }

    /** The values of a filtered view of this width that the field falls on. */
    Span values(int width) {
        DoubleSummaryStatistics places = IntStream.range(0, POINTS_OF_CIRCLE)
                .mapToDouble(point -> {
                    double x = radius * Math.cos(2 * Math.PI * point / POINTS_OF_CIRCLE);
                    double y = radius * Math.sin(2 * Math.PI * point / POINTS_OF_CIRCLE);
                    return perspective.place().at(x, y) / perspective.depth().at(x, y);
                })
                .summaryStatistics();
        int from = (int) Numbers.clamp(places.getMin() - 2, 0, width - 1);
        return new Span(from, (int) Numbers.clamp(places.getMax() + 4, from + 1, width));
    }

    /** The detector rows that some slices are made from, in any view. */
    Span rows(Span slices) {
        double near = perspective.depth().constant() - radius * depthPerLength();
        double far = perspective.depth().constant() + radius * depthPerLength();
        double top = grid.height(slices.from());
        double bottom = grid.height(slices.to() - 1);
        // A voxel's box, and the rounding to the lines of a table, reach under two voxels further, and the cubic two
        // rows.
        double reach = 3 + 2 * rowsPerVoxel();
        return new Span(
                (int) Numbers.clamp(row(Math.max(top / near, top / far)) - reach, 0, rows - 1),
                (int) Numbers.clamp(row(Math.min(bottom / near, bottom / far)) + reach, 0, rows - 1) + 1);
    }

    /** The angle under which the source sees the field. */
    double fanAngle() {
        Ray ray = geometry.beam().ray(0);
        return 2 * Math.asin(radius / Math.hypot(ray.x(), ray.y()));
    }

    /** The row that lies at a height on the detector. Far past its ends all rows are alike, so it stops there. */
    double row(double height) {
        return Numbers.clamp(levelRow() - height / geometry.rowPitch(), -2.0 * rows - 3, 3.0 * rows + 3);
    }

    /** How many rows a voxel on the rotation axis covers, up to all of them. */
    double rowsPerVoxel() {
        return Math.min(
                rows, grid.pixel() / (geometry.rowPitch() * perspective.depth().constant()));
    }

    Grid grid() {
        return grid;
    }

    Perspective perspective() {
        return perspective;
    }

    private double levelRow() {
        return geometry.alignment().levelRow(rows);
    }

    private double depthPerLength() {
        return Math.hypot(perspective.depth().perX(), perspective.depth().perY());
    }

    private Span chord(int line) {
        double middle = (grid.size() - 1) / 2.0;
        double y = grid.centreY() + (middle - line) * grid.pixel();
        if (Math.abs(y) >= radius) {
            return new Span(0, 0);
        }
        double half = Math.sqrt(radius * radius - y * y) / grid.pixel();
        double axis = middle - grid.centreX() / grid.pixel();
        int from = (int) Numbers.clamp(Math.ceil(axis - half), 0, grid.size());
        return new Span(from, (int) Numbers.clamp(Math.floor(axis + half) + 1, from, grid.size()));
    }
}
