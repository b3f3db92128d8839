package dyntomo.segment;

import java.util.Arrays;

/**
 * Where a group of voxels is, and how large and dense. Lengths are from the centre of the first voxel.
 *
 * @param radius about that of a ball or disc with the same spread
 */
record Body(double x, double y, double z, double radius, double volume, double density) {
    static Body of(Volume grid, int[] voxels) {
        Spacing spacing = grid.spacing;
        double x =
                spacing.x() * Arrays.stream(voxels).map(grid::column).average().orElse(Double.NaN);
        double y = spacing.y() * Arrays.stream(voxels).map(grid::row).average().orElse(Double.NaN);
        double z =
                spacing.z() * Arrays.stream(voxels).map(grid::slice).average().orElse(Double.NaN);
        double spread = Arrays.stream(voxels)
                .mapToDouble(voxel -> squared(
                        spacing.x() * grid.column(voxel) - x,
                        spacing.y() * grid.row(voxel) - y,
                        spacing.z() * grid.slice(voxel) - z))
                .average()
                .orElse(0);
        return new Body(
                x,
                y,
                z,
                Math.sqrt(2 * spread) + spacing.pixel() / 2,
                voxels.length * spacing.volume(),
                grid.densities(Arrays.stream(voxels)).average().orElse(Double.NaN));
    }

    double distance(Body other) {
        return Math.sqrt(squared(x - other.x, y - other.y, z - other.z));
    }

    /** This body after it has moved on as far as from one other to a second. */
    Body moved(Body from, Body to) {
        return new Body(x + to.x - from.x, y + to.y - from.y, z + to.z - from.z, radius, volume, density);
    }

    private static double squared(double x, double y, double z) {
        return x * x + y * y + z * z;
    }
}
