package dyntomo.segment;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A group of voxels, measured as a branch that grows out from the middle of a log. */
final class Knot {
    static final List<String> COLUMNS = List.of("position", "bearing", "inner_radius", "outer_radius", "diameter");

    final int[] voxels;
    /** The centre's distance from the first slice. */
    final double position;

    /** In radians, anticlockwise from the right. */
    private final double bearing;

    private final double innerRadius;
    private final double outerRadius;
    /** The greatest width across the bearing, along the slices. */
    private final double diameter;

    Knot(int[] voxels, Heartwood heartwood) {
        this.voxels = voxels;
        Spacing spacing = heartwood.volume.spacing;
        position = spacing.z()
                * Arrays.stream(voxels).map(heartwood.volume::slice).average().orElseThrow();
        bearing = Math.atan2(
                Arrays.stream(voxels)
                        .mapToDouble(voxel -> heartwood.sectionOf(voxel).up(voxel))
                        .sum(),
                Arrays.stream(voxels)
                        .mapToDouble(voxel -> heartwood.sectionOf(voxel).right(voxel))
                        .sum());
        DoubleSummaryStatistics radii =
                Arrays.stream(voxels).mapToDouble(heartwood::radiusOf).summaryStatistics();
        innerRadius = Math.max(0, radii.getMin() - spacing.pixel() / 2);
        outerRadius = radii.getMax() + spacing.pixel() / 2;
        Map<Long, DoubleSummaryStatistics> acrossByRing = new HashMap<>();
        for (int voxel : voxels) {
            CrossSection section = heartwood.sectionOf(voxel);
            acrossByRing
                    .computeIfAbsent(
                            Math.round(section.radius(voxel) / spacing.pixel()), ring -> new DoubleSummaryStatistics())
                    .accept(section.up(voxel) * Math.cos(bearing) - section.right(voxel) * Math.sin(bearing));
        }
        diameter = spacing.pixel()
                + acrossByRing.values().stream()
                        .mapToDouble(across -> across.getMax() - across.getMin())
                        .max()
                        .orElseThrow();
    }

    /** Whether it runs outwards for a length, and further than it is wide. Rings and specks do not. */
    boolean runsOutwards(double length) {
        return outerRadius - innerRadius >= Math.max(length, diameter);
    }

    /** The values of the {@link #COLUMNS}. */
    double[] figures() {
        return new double[] {position, (Math.toDegrees(bearing) + 360) % 360, innerRadius, outerRadius, diameter};
    }
}
