package dyntomo.segment;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One slice of a log, seen along rays from its centre of area, which stands for the pith. */
final class CrossSection {
    private static final int RAYS = 180;
    /** The band's depth is the median over so many rays to each side: 30 degrees, which is wider than a knot. */
    private static final int RAYS_COMPARED = RAYS / 12;
    /** The densest ring of a band lies within this outer share of the radius, under any bark. */
    private static final double RIM = 1.0 / 3;
    /** A band ends where this share of its height above the heartwood is left. */
    private static final double FOOT = 0.25;

    private final Volume volume;
    private final int slice;
    private final double centreColumn;
    private final double centreRow;
    /** The distance between samples on a ray. */
    private final double stride;
    /** For each ray, the sample at the log's surface. */
    private final int[] surface = new int[RAYS];

    /** Takes all that is denser than the air for the log. */
    CrossSection(Volume volume, int slice, double air) {
        this.volume = volume;
        this.slice = slice;
        int[] log = volume.voxelsOf(slice)
                .filter(voxel -> volume.isFilled(voxel) && volume.values[voxel] > air)
                .toArray();
        centreColumn = Arrays.stream(log).map(volume::column).average().orElse(0);
        centreRow = Arrays.stream(log).map(volume::row).average().orElse(0);
        stride = volume.spacing.pixel() / 2;
        int farthest = (int) (Arrays.stream(log).mapToDouble(this::radius).max().orElse(0) / stride) + 1;
        for (int ray = 0; ray < RAYS; ray++) {
            surface[ray] = farthest;
            while (surface[ray] > 0 && sample(ray, surface[ray]) <= air) {
                surface[ray]--;
            }
        }
    }

    double right(int voxel) {
        return (volume.column(voxel) - centreColumn) * volume.spacing.x();
    }

    double up(int voxel) {
        return (centreRow - volume.row(voxel)) * volume.spacing.y();
    }

    double radius(int voxel) {
        return Math.sqrt(right(voxel) * right(voxel) + up(voxel) * up(voxel));
    }

    /** The mean distance to the surface. */
    double radius() {
        return stride * Arrays.stream(surface).sum() / RAYS;
    }

    /** The voxel that lies a distance further from the centre, or {@link Neighbourhood#NONE}. */
    int outwards(int voxel, double distance) {
        double factor = 1 + distance / Math.max(radius(voxel), stride);
        return voxelAt(factor * right(voxel), factor * up(voxel));
    }

    /** The ray nearest to a voxel. */
    int ray(int voxel) {
        return Math.floorMod(Math.round(Math.atan2(up(voxel), right(voxel)) * RAYS / (2 * Math.PI)), RAYS);
    }

    /** For each ray, the radius up to which the wood is clear of the wet band, also where a knot runs into it. */
    double[] heartwoodRadii(double heartwood) {
        double band = Quantile.ofFew(IntStream.range(0, RAYS).mapToDouble(this::densestOfRim), 0.5);
        if (band <= Heartwood.LEAST_CONTRAST * heartwood) {
            return Arrays.stream(surface).mapToDouble(step -> step * stride).toArray();
        }
        double foot = heartwood + FOOT * (band - heartwood);
        int[] depths = IntStream.range(0, RAYS).map(ray -> depth(ray, foot)).toArray();
        return IntStream.range(0, RAYS)
                .mapToDouble(ray -> {
                    double depth = Quantile.ofFew(
                            IntStream.rangeClosed(ray - RAYS_COMPARED, ray + RAYS_COMPARED)
                                    .mapToDouble(other -> depths[Math.floorMod(other, RAYS)]),
                            0.5);
                    return (surface[ray] - depth) * stride;
                })
                .toArray();
    }

    private IntStream rim(int ray) {
        return IntStream.rangeClosed((int) ((1 - RIM) * surface[ray]), surface[ray]);
    }

    private double densestOfRim(int ray) {
        return rim(ray).mapToDouble(step -> sample(ray, step)).max().orElseThrow();
    }

    /** The samples from the surface to the inner end of the outermost dense stretch. */
    private int depth(int ray, double foot) {
        int step = rim(ray).filter(other -> sample(ray, other) > foot).max().orElse(surface[ray]);
        while (step > 0 && sample(ray, step) > foot) {
            step--;
        }
        return surface[ray] - step;
    }

    private double sample(int ray, int step) {
        double bearing = 2 * Math.PI * ray / RAYS;
        int voxel = voxelAt(step * stride * Math.cos(bearing), step * stride * Math.sin(bearing));
        return voxel != Neighbourhood.NONE && volume.isFilled(voxel) ? volume.values[voxel] : 0;
    }

    private int voxelAt(double right, double up) {
        long column = Math.round(centreColumn + right / volume.spacing.x());
        long row = Math.round(centreRow - up / volume.spacing.y());
        return column < 0 || row < 0 || column >= volume.width || row >= volume.height
                ? Neighbourhood.NONE
                : (int) (slice * (long) volume.planeSize() + row * volume.width + column);
    }
}
