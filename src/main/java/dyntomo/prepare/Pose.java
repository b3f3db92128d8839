package dyntomo.prepare;

import dyntomo.scan.Geometry;

/**
 * How a detector sits beside the rotation axis.
 *
 * @param axis the bin of the detector's origin in its middle row, which hardly depends on the roll that is assumed
 * @param roll in degrees
 */
record Pose(double axis, double roll) {
    static Pose of(Geometry geometry, int rows) {
        double roll = geometry.alignment().roll();
        return new Pose(geometry.detector().axis() + lean(geometry, middle(geometry, rows), roll), roll);
    }

    /** The key axis, which holds in the level row. */
    double levelAxis(Geometry geometry, int rows) {
        return axis - lean(geometry, middle(geometry, rows), roll);
    }

    Pose moved(double bins, double degrees) {
        return new Pose(axis + bins, roll + degrees);
    }

    private static double middle(Geometry geometry, int rows) {
        return geometry.alignment().levelRow(rows) - (rows - 1) / 2.0;
    }

    /** By how many bins a roll moves the axis from the level row to one that lies so many rows above it. */
    static double lean(Geometry geometry, double above, double roll) {
        double height = above * geometry.rowPitch();
        double bins =
                height * Math.tan(Math.toRadians(roll)) / geometry.detector().pitch();
        return geometry.detector().mirrored() ? -bins : bins;
    }
}
