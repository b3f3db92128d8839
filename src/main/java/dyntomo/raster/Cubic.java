package dyntomo.raster;

/**
 * Reads a plane or a volume between its voxels by cubic convolution, after R. Keys, "Cubic convolution interpolation
 * for digital image processing" (1981). Beyond a face, the face's value goes on. One instance serves one thread.
 */
public final class Cubic {
    private final Lattice lattice;
    private final Taps across;
    private final Taps down;
    private final Taps through;

    /** The four voxels around a place on one axis, and their weights. */
    private static final class Taps {
        private final int last;
        private final int stride;
        private final int[] offsets = new int[4];
        private final float[] weights = new float[4];

        Taps(Axis axis) {
            last = axis.length() - 1;
            stride = axis.stride();
        }

        void moveTo(float place) {
            float within = place < 0 ? 0 : place > last ? last : place;
            int near = (int) within;
            float share = within - near;
            float rest = 1 - share;
            weights[0] = -0.5f * share * rest * rest;
            weights[1] = 1 + share * share * (1.5f * share - 2.5f);
            weights[2] = 1 + rest * rest * (1.5f * rest - 2.5f);
            weights[3] = -0.5f * rest * share * share;
            for (int tap = 0; tap < 4; tap++) {
                offsets[tap] = Math.max(0, Math.min(last, near + tap - 1)) * stride;
            }
            // A tap beyond a face goes on in a straight line, or a ramp would bend there.
            if (near == 0) {
                weights[1] += weights[0];
                weights[2] -= weights[0];
            }
            if (near == last - 1) {
                weights[2] += weights[3];
                weights[1] -= weights[3];
            }
        }
    }

    public Cubic(Lattice lattice) {
        this.lattice = lattice;
        across = new Taps(new Axis(lattice, 0));
        down = new Taps(new Axis(lattice, 1));
        through = new Taps(new Axis(lattice, 2));
    }

    public float at(float[] values, float column, float row, float slice) {
        across.moveTo(column);
        down.moveTo(row);
        if (lattice.slices() == 1) {
            return inSlice(values, 0);
        }
        through.moveTo(slice);
        float sum = 0;
        for (int tap = 0; tap < 4; tap++) {
            sum += through.weights[tap] * inSlice(values, through.offsets[tap]);
        }
        return sum;
    }

    private float inSlice(float[] values, int first) {
        int[] offsets = across.offsets;
        float[] weights = across.weights;
        float sum = 0;
        for (int tap = 0; tap < 4; tap++) {
            int start = first + down.offsets[tap];
            sum += down.weights[tap]
                    * (weights[0] * values[start + offsets[0]]
                            + weights[1] * values[start + offsets[1]]
                            + weights[2] * values[start + offsets[2]]
                            + weights[3] * values[start + offsets[3]]);
        }
        return sum;
    }
}
