package dyntomo.segment;

import java.util.Comparator;

/**
 * The densest voxel of a border between two clusters.
 *
 * @param higher the cluster with the higher peak, which has the lower number
 */
record Saddle(int higher, int lower, float density) {
    /** The densest first. Ties go by the peaks, and not by where the saddles lie. */
    static final Comparator<Saddle> FALLING = Comparator.comparingDouble((Saddle saddle) -> -saddle.density)
            .thenComparingInt(Saddle::higher)
            .thenComparingInt(Saddle::lower);
}
