package dyntomo.segment;

import java.util.List;
import java.util.stream.IntStream;

/** A number from 1 to {@link #count} for each voxel that belongs to something, and 0 for the rest. */
final class Labels {
    final int[] ofVoxel;
    final int count;

    Labels(int[] ofVoxel, int count) {
        this.ofVoxel = ofVoxel;
        this.count = count;
    }

    /** The voxels of each label, with those of label 1 first. */
    List<int[]> members() {
        int[] left = new int[count + 1];
        for (int label : ofVoxel) {
            left[label]++;
        }
        List<int[]> members = IntStream.rangeClosed(1, count)
                .mapToObj(label -> new int[left[label]])
                .toList();
        for (int voxel = ofVoxel.length - 1; voxel >= 0; voxel--) {
            int label = ofVoxel[voxel];
            if (label > 0) {
                members.get(label - 1)[--left[label]] = voxel;
            }
        }
        return members;
    }
}
