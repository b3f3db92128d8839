package dyntomo.raster;

import dyntomo.base.PerThread;
import java.util.Arrays;

/** Working planes that each thread keeps for itself. Start no task while using them, as it may run on this thread. */
public final class Scratch {
    private final PerThread<float[][]> kept;

    public Scratch(int count) {
        kept = new PerThread<>(() -> new float[count][0]);
    }

    /** This thread's planes, with whatever they last held. */
    public float[][] planes(int length) {
        float[][] planes = kept.get();
        if (planes[0].length != length) {
            Arrays.setAll(planes, index -> new float[length]);
        }
        return planes;
    }
}
