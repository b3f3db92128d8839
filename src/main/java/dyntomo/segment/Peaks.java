package dyntomo.segment;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * The clusters before any merging: a centre is a voxel with no denser neighbour, and every other voxel follows its
 * nearest denser neighbour. Clusters are numbered from 1 by falling peak.
 *
 * <p>The score g = log x - sigma / x rises with the density x, so densities are compared in its place.
 */
final class Peaks {
    /** The cluster of each voxel, and 0 where it is empty. */
    final int[] cluster;

    private final Volume volume;
    private final Neighbourhood neighbourhood;
    /** Each voxel's nearest denser neighbour, as a rank in the neighbourhood; one past the last for a centre. */
    private final short[] uphill;

    private final List<Integer> centres = new ArrayList<>();
    private final BitSet loneCentres = new BitSet();

    Peaks(Volume volume, Neighbourhood neighbourhood, Progress progress) {
        this.volume = volume;
        this.neighbourhood = neighbourhood;
        cluster = new int[volume.values.length];
        uphill = new short[cluster.length];
        Threads.forEach(volume.slices, slice -> {
            progress.update("Finding peaks", 0.6 * slice / volume.slices);
            volume.voxelsOf(slice).filter(volume::isFilled).forEach(voxel -> uphill[voxel] = nearestDenser(voxel));
        });
        volume.voxels()
                .filter(voxel -> uphill[voxel] == neighbourhood.size())
                .boxed()
                .sorted(Comparator.comparingDouble(voxel -> -volume.values[voxel]))
                .forEachOrdered(centre -> found(centre, progress));
        for (int slice = 0; slice < volume.slices; slice++) {
            progress.update("Finding peaks", 0.6 + 0.4 * slice / volume.slices);
            volume.voxelsOf(slice).filter(volume::isFilled).forEach(this::climb);
        }
    }

    int count() {
        return centres.size();
    }

    float density(int label) {
        return volume.values[centres.get(label - 1)];
    }

    /** Whether a voxel is a centre by itself, and not as part of a plateau. */
    boolean isLoneCentre(int voxel) {
        return loneCentres.get(voxel);
    }

    /** Of those equally near, the densest wins, so that a mirror image gets the same choice. */
    private short nearestDenser(int voxel) {
        Neighbourhood.Site site = neighbourhood.around(voxel);
        int best = neighbourhood.size();
        float highest = volume.values[voxel];
        for (int rank = 0; rank < neighbourhood.size() && neighbourhood.shell(rank) <= shellOf(best); rank++) {
            int other = site.neighbour(rank);
            if (other != Neighbourhood.NONE && volume.values[other] > highest && volume.isFilled(other)) {
                best = rank;
                highest = volume.values[other];
            }
        }
        return (short) best;
    }

    private int shellOf(int rank) {
        return rank < neighbourhood.size() ? neighbourhood.shell(rank) : Integer.MAX_VALUE;
    }

    /** Starts a cluster with a centre's plateau: equal voxels that are nearer to each other than to a denser one. */
    private void found(int centre, Progress progress) {
        if (cluster[centre] != 0) {
            return;
        }
        centres.add(centre);
        loneCentres.set(centre);
        cluster[centre] = count();
        Deque<Integer> open = new ArrayDeque<>(List.of(centre));
        while (!open.isEmpty()) {
            int voxel = open.remove();
            if (volume.column(voxel) == volume.column(centre)) {
                progress.update("Finding peaks", 0.6);
            }
            Neighbourhood.Site site = neighbourhood.around(voxel);
            for (int rank = 0; shellOf(rank) < shellOf(uphill[voxel]); rank++) {
                int other = site.neighbour(rank);
                if (other != Neighbourhood.NONE
                        && cluster[other] == 0
                        && volume.values[other] == volume.values[centre]
                        && shellOf(rank) < shellOf(uphill[other])) {
                    cluster[other] = count();
                    open.add(other);
                }
            }
            if (voxel != centre) {
                loneCentres.clear(centre);
            }
        }
    }

    /** Gives the path from a voxel upwards the cluster that it leads to. */
    private void climb(int start) {
        int top = start;
        while (cluster[top] == 0) {
            top = above(top);
        }
        for (int voxel = start; voxel != top; voxel = above(voxel)) {
            cluster[voxel] = cluster[top];
        }
    }

    private int above(int voxel) {
        return neighbourhood.around(voxel).neighbour(uphill[voxel]);
    }
}
