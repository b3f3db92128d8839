package dyntomo.segment;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Connected components, in which voxels touch by a face, an edge or a corner. */
final class Pieces {
    /** Whether two voxels that touch belong together. Their order must not matter. */
    interface Bond {
        boolean holds(int voxel, int other);
    }

    private Pieces() {}

    static Labels of(Volume volume, IntPredicate isMember) {
        return of(volume, isMember, (voxel, other) -> true);
    }

    /** Numbers the pieces in the order of their first voxels. */
    static Labels of(Volume volume, IntPredicate isMember, Bond bond) {
        Neighbourhood touching = Neighbourhood.ofTouching(volume);
        int[] labels = new int[volume.values.length];
        int[] open = new int[64];
        int count = 0;
        for (int first = 0; first < labels.length; first++) {
            if (labels[first] != 0 || !isMember.test(first)) {
                continue;
            }
            labels[first] = ++count;
            open[0] = first;
            int waiting = 1;
            while (waiting > 0) {
                int voxel = open[--waiting];
                if (waiting + touching.size() > open.length) {
                    open = Arrays.copyOf(open, open.length + open.length / 2);
                }
                Neighbourhood.Site site = touching.around(voxel);
                for (int rank = 0; rank < touching.size(); rank++) {
                    int other = site.neighbour(rank);
                    if (other != Neighbourhood.NONE
                            && labels[other] == 0
                            && isMember.test(other)
                            && bond.holds(voxel, other)) {
                        labels[other] = count;
                        open[waiting++] = other;
                    }
                }
            }
        }
        return new Labels(labels, count);
    }
}
