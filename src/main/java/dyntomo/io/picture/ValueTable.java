package dyntomo.io.picture;

import ij.measure.Calibration;
import java.lang.ref.SoftReference;
import java.util.Objects;

/** Applies ImageJ's calibration function. Its table may be dropped, as a folder has one for each of its files. */
final class ValueTable {
    private final Calibration calibration;
    private final int shift;
    private final boolean identity;
    private SoftReference<float[]> kept = new SoftReference<>(null);

    ValueTable(Calibration calibration, Samples samples) {
        this.calibration = calibration.copy();
        // ImageJ shifts signed values to index its table, and by default the table only shifts them back.
        shift = samples.kind() == Samples.Kind.SIGNED ? 1 << 15 : 0;
        boolean shiftsBack = calibration.isSigned16Bit() && calibration.getFunction() == Calibration.STRAIGHT_LINE;
        identity = !calibration.calibrated() || (shift > 0 && shiftsBack);
    }

    /** Changes the plane, and returns it. */
    float[] apply(float[] plane) {
        float[] table = identity ? new float[0] : table();
        for (int i = 0; table.length > 0 && i < plane.length; i++) {
            plane[i] = table[(int) plane[i] + shift];
        }
        return plane;
    }

    private synchronized float[] table() {
        float[] table = kept.get();
        if (table == null) {
            table = Objects.requireNonNullElse(calibration.copy().getCTable(), new float[0]);
            kept = new SoftReference<>(table);
        }
        return table;
    }
}
