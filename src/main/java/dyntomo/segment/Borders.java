package dyntomo.segment;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds where clusters meet. A voxel is on a border if it and its nearest voxel of another cluster face each other. */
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
        int own = peaks.cluster[voxel];
        Neighbourhood.Site site = neighbourhood.around(voxel);
        // An enclosed voxel has one of its own cluster between itself and any other.
        if (site.isEnclosedBy(own, peaks.cluster) || peaks.isLoneCentre(voxel)) {
            return;
        }
        int nearest = Integer.MAX_VALUE;
        for (int rank = 0; rank < neighbourhood.size() && neighbourhood.shell(rank) <= nearest; rank++) {
            int other = site.neighbour(rank);
            int foreign = other == Neighbourhood.NONE ? 0 : peaks.cluster[other];
            if (foreign != 0 && foreign != own) {
                nearest = neighbourhood.shell(rank);
                if (!hasNearer(other, own, nearest)) {
                    Saddle saddle = new Saddle(Math.min(own, foreign), Math.max(own, foreign), volume.values[voxel]);
                    densest.merge(
                            List.of(saddle.higher(), saddle.lower()),
                            saddle,
                            (first, second) -> first.density() >= second.density() ? first : second);
                }
            }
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
