package dyntomo.segment;

import dyntomo.base.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Tells knots from the rest of the heartwood, and from each other, by their density and by the way that they grow. */
final class KnotFinder {
    /** A knot crosses at least this share of the heartwood's radius. */
    private static final double LEAST_LENGTH = 0.2;
    /** What is no thicker than so many pixels along the radius is a growth ring, or the edge of the band. */
    private static final int RING = 2;

    private final Heartwood heartwood;
    private final Volume volume;

    KnotFinder(Heartwood heartwood) {
        this.heartwood = heartwood;
        volume = heartwood.volume;
    }

    /** The voxels of each cluster that stands out from the wood, down to half of its height above the wood. */
    BitSet upperHalves(Labels clusters, DensityPeaks test) {
        BitSet dense = new BitSet();
        for (int[] cluster : clusters.members()) {
            double peak = volume.densities(Arrays.stream(cluster)).max().orElseThrow();
            if (peak > heartwood.density && test.standsOut(peak, heartwood.density)) {
                // Noise lifts the peak and blur lowers the flanks, so the height is taken between them.
                double height = Quantile.ofFew(volume.densities(above(cluster, (heartwood.density + peak) / 2)), 0.75);
                above(cluster, (heartwood.density + height) / 2).forEach(dense::set);
            }
        }
        return dense;
    }

    /** Sorts dense voxels into knots, in their order along the log. */
    List<Knot> among(BitSet dense, Progress progress) {
        IntPredicate isKnotWood = voxel -> voxel != Neighbourhood.NONE
                && dense.get(voxel)
                && volume.values[voxel] > Heartwood.LEAST_CONTRAST * heartwood.density;
        double ring = RING * volume.spacing.pixel();
        // The knots of a whorl meet at the pith, but each has its own far end: a peak of the distance from the pith.
        // Adding the radius makes the merge test about the same at all distances.
        Volume distances = volume.with(voxel -> isKnotWood.test(voxel)
                        && (isKnotWood.test(heartwood.sectionOf(voxel).outwards(voxel, ring))
                                || isKnotWood.test(heartwood.sectionOf(voxel).outwards(voxel, -ring)))
                ? heartwood.radius + heartwood.radiusOf(voxel)
                : 0);
        double length = LEAST_LENGTH * heartwood.radius;
        return new DensityPeaks(length / 2, Neighbourhood.touching(volume), false)
                .cluster(distances, progress).members().stream()
                        .map(voxels -> new Knot(voxels, heartwood))
                        .filter(knot -> knot.runsOutwards(length))
                        .sorted(Comparator.comparingDouble(knot -> knot.position))
                        .toList();
    }

    private IntStream above(int[] voxels, double level) {
        return Arrays.stream(voxels).filter(voxel -> volume.values[voxel] >= level);
    }
}
