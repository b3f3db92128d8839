package dyntomo.io.scanner;

import dyntomo.scan.Shape;

/** How a detector's pictures are turned over, to put bin 0 on the left and row 0 on top. */
public enum Flip {
    NEITHER,
    LEFT_RIGHT,
    UP_DOWN,
    BOTH;

    static Flip of(boolean bins, boolean rows) {
        return rows ? (bins ? BOTH : UP_DOWN) : (bins ? LEFT_RIGHT : NEITHER);
    }

    boolean reversesBins() {
        return this == LEFT_RIGHT || this == BOTH;
    }

    boolean reversesRows() {
        return this == UP_DOWN || this == BOTH;
    }

    /** Where a plane of a scan goes. */
    int place(int index, Shape shape) {
        return reversesRows() ? index + shape.slices() - 1 - 2 * (index % shape.slices()) : index;
    }

    float[] applyTo(float[] plane, int bins) {
        if (!reversesBins()) {
            return plane;
        }
        float[] reversed = new float[plane.length];
        for (int ray = 0; ray < plane.length; ray++) {
            reversed[ray] = plane[ray + bins - 1 - 2 * (ray % bins)];
        }
        return reversed;
    }
}
