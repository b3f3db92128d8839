package dyntomo.raster;

/** The least value up to which the weights reach half of their sum. */
public final class WeightedMedian {
    private WeightedMedian() {}

    /** Takes the first so many entries of both arrays, and uses them up. Each round keeps one side of a pivot. */
    public static float of(float[] values, float[] weights, int count) {
        double wanted = 0;
        for (int i = 0; i < count; i++) {
            wanted += weights[i] / 2;
        }
        int left = count;
        while (true) {
            float pivot = values[left / 2];
            double below = 0;
            double equal = 0;
            for (int i = 0; i < left; i++) {
                below += values[i] < pivot ? weights[i] : 0;
                equal += values[i] == pivot ? weights[i] : 0;
            }
            boolean lower = below >= wanted;
            if (!lower && below + equal >= wanted) {
                return pivot;
            }
            wanted -= lower ? 0 : below + equal;
            int kept = 0;
            for (int i = 0; i < left; i++) {
                float value = values[i];
                values[kept] = value;
                weights[kept] = weights[i];
                kept += (lower ? value < pivot : value > pivot) ? 1 : 0;
            }
            if (kept == 0) {
                return pivot;
            }
            left = kept;
        }
    }
}
