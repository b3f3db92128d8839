package dyntomo.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The arrays that one thread of a solve uses over and over, so that they stay in its cache. */
final class Workspace {
    private final Map<Integer, float[][]> byLength = new HashMap<>();

    /** So many arrays, with whatever they last held. */
    float[][] arrays(int count, int length) {
        float[][] kept = byLength.get(length);
        if (kept == null || kept.length < count) {
            kept = new float[count][length];
            byLength.put(length, kept);
        }
        return kept.length == count ? kept : Arrays.copyOf(kept, count);
    }
}
