package dyntomo.segment;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds where clusters meet. A voxel is on a border if no voxel of its cluster is nearer to its nearest voxel of
 * another. Voxels that share a face always count as nearest, or thick slices would not meet.
 */
final class Borders {
    private final Volume volume;
    private final Neighbourhood neighbourhood;
    private final Peaks peaks;

    Borders(Volume volume, Neighbourhood neighbourhood, Peaks peaks) {
        this.volume = volume;
        this.neighbourhood = neighbourhood;
        this.peaks = peaks;
    }

    /** The saddle of each pair of clusters in each slice, the densest first. */
    List<Saddle> saddles(Progress progress) {
        return Threads.map(volume.slices, slice -> {
                    progress.update("Finding saddles", (double) slice / volume.slices);
                    Map<List<Integer>, Saddle> densest = new HashMap<>();
                    volume.voxelsOf(slice).filter(volume::isFilled).forEach(voxel -> visit(voxel, densest));
                    return List.copyOf(densest.values());
                })
                .stream()
                .flatMap(List::stream)
                .sorted(Saddle.FALLING)
                .toList();
    }

    private void visit(int voxel, Map<List<Integer>, Saddle> densest) {
        if (peaks.isLoneCentre(voxel)) {
            return;
        }
        int own = peaks.cluster[voxel];
        Neighbourhood.Site site = neighbourhood.around(voxel);
        boolean besideEmpty = false;
        for (int face = 0; face < neighbourhood.faceCount(); face++) {
            int other = site.across(face);
            if (other != Neighbourhood.NONE && peaks.cluster[other] != own) {
                besideEmpty |= peaks.cluster[other] == 0;
                offer(voxel, other, densest);
            }
        }
        // Otherwise a voxel that shares a face lies between this one and any that is farther.
        if (besideEmpty) {
            lookAcrossGap(voxel, site, densest);
        }
    }

    private void lookAcrossGap(int voxel, Neighbourhood.Site site, Map<List<Integer>, Saddle> densest) {
        int own = peaks.cluster[voxel];
        int nearest = Integer.MAX_VALUE;
        for (int rank = 0; rank < neighbourhood.size() && neighbourhood.shell(rank) <= nearest; rank++) {
            int other = site.neighbour(rank);
            if (other != Neighbourhood.NONE && peaks.cluster[other] != 0 && peaks.cluster[other] != own) {
                nearest = neighbourhood.shell(rank);
                if (!hasNearer(other, own, nearest)) {
                    offer(voxel, other, densest);
                }
            }
        }
    }

    /** Puts a voxel forward as the saddle towards the cluster of another, if that has one. */
    private void offer(int voxel, int other, Map<List<Integer>, Saddle> densest) {
        int higher = Math.min(peaks.cluster[voxel], peaks.cluster[other]);
        int lower = Math.max(peaks.cluster[voxel], peaks.cluster[other]);
        if (higher != 0) {
            densest.merge(
                    List.of(higher, lower),
                    new Saddle(higher, lower, volume.values[voxel]),
                    (first, second) -> first.density() >= second.density() ? first : second);
        }
    }

    /** Whether a cluster comes nearer to a voxel than a shell does. */
    private boolean hasNearer(int voxel, int cluster, int shell) {
        Neighbourhood.Site site = neighbourhood.around(voxel);
        for (int rank = 0; neighbourhood.shell(rank) < shell; rank++) {
            int other = site.neighbour(rank);
            if (other != Neighbourhood.NONE && peaks.cluster[other] == cluster) {
                return true;
            }
        }
        return false;
    }
}
