package dyntomo.segment;

import dyntomo.segment.Materials.Material;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the material that the dense parts lie in, if that is not air: tissue around bone, or wood around knots. */
final class Matrix {
    /** The values of a material differ by up to this share of its height above the air. */
    private static final double EVEN = 0.15;
    /** A matrix is at least this share of all that is half as dense or more. */
    private static final double LEAST_SHARE = 0.15;
    /** What neither a threshold nor the histogram sets apart is a dense part only if it is so much denser. */
    private static final double CONTRAST = 0.25;
    /** At least this share of the dense parts' surface faces the matrix. A wet band has air on its larger side. */
    private static final double LEAST_FACING = 0.25;
    /** A blurred edge passes the level of a matrix in fewer voxels than this. */
    private static final int THICK = 4;
    /** Less surface than this, in voxels, is a speck. */
    private static final int LEAST_SURFACE = 16;

    /** Nothing if the dense parts lie in air, or if there is one material alone. */
    final Optional<Material> material;
    /** Whether there are objects of different densities that lie side by side, and not one in the other. */
    final boolean sideBySide;

    private record Surface(Material material, double facing, double whole) {
        boolean embeds() {
            return whole >= LEAST_SURFACE && facing >= LEAST_FACING * whole;
        }
    }

    Matrix(Materials materials) {
        Volume smooth = materials.smooth;
        double air = materials.air.level();
        double threshold =
                Arrays.stream(new MultiOtsu(smooth, 3).thresholds()).max().orElse(air);
        // The densest material below the threshold comes first, and those above it come last.
        List<Surface> surfaces = materials.matter.stream()
                .filter(each -> each.voxels() >= LEAST_SHARE * smooth.count((air + each.level()) / 2))
                .sorted(Comparator.comparing((Material each) -> each.level() > threshold)
                        .thenComparingDouble(each -> Math.abs(each.level() - threshold)))
                .map(each -> surface(materials, each, threshold))
                .toList();
        material = surfaces.stream().filter(Surface::embeds).findFirst().map(Surface::material);
        sideBySide = material.isEmpty() && surfaces.stream().anyMatch(surface -> surface.whole >= LEAST_SURFACE);
    }

    /** Leaves all that is denser than a material along rows and columns, and sees whether that material follows. */
    private static Surface surface(Materials materials, Material material, double threshold) {
        Volume smooth = materials.smooth;
        double air = materials.air.level();
        double level = material.level();
        double halfwayToNext = materials.matter.stream()
                .filter(other -> other.level() > level)
                .mapToDouble(other -> (level + other.level()) / 2)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double dense = threshold > level + 2.5 * material.spread()
                ? threshold
                : Math.min(halfwayToNext, level + Math.max(CONTRAST * (level - air), 5 * material.spread()));
        double tolerance = Math.min(Math.max(EVEN * (level - air), material.spread()), dense - level);
        int facing = 0;
        int whole = 0;
        for (int voxel = 0; voxel < smooth.values.length; voxel++) {
            for (int way = 0; way < 4 && smooth.values[voxel] >= dense; way++) {
                int next = smooth.beside(voxel, way);
                if (next != Neighbourhood.NONE && smooth.values[next] < dense) {
                    int within = 0;
                    while (within < THICK
                            && next != Neighbourhood.NONE
                            && smooth.values[next] < dense
                            && smooth.values[next] > level - 2 * tolerance) {
                        within += Math.abs(smooth.values[next] - level) < tolerance ? 1 : 0;
                        next = smooth.beside(next, way);
                    }
                    facing += within == THICK ? 1 : 0;
                    whole++;
                }
            }
        }
        return new Surface(material, facing, whole);
    }
}
