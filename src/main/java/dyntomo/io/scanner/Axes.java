package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Shape;

/** Which axis of an array is the bin, the view, the detector row and the frame. */
record Axes(int bin, int view, int row, int frame) {
    /** An axis that the array does not have. */
    static final int ABSENT = -1;

    /** The axes of {@link NumberArray#of}. */
    static final Axes OF_IMAGE = new Axes(3, 2, 1, 0);

    /** An array's X, Y, Z and T in the place of bin, view, row and frame. MATLAB's arrays run down Y first. */
    static Axes asShown(Entry entry, boolean matlab) {
        int rank = entry.numbers().rank();
        if (rank < 2 || rank > 4) {
            throw new BadInputException(BadInputException.quote(entry.path()) + " has " + rank
                    + " axes, but a scan has two to four. Name another array with dataset.");
        }
        return new Axes(rank - (matlab ? 2 : 1), rank - (matlab ? 1 : 2), rank - 3, Math.max(ABSENT, rank - 4));
    }

    /** The axes when those of the image, which these are, hold a layout. */
    Axes as(Layout layout, NumberArray array) {
        return switch (layout) {
            case SINOGRAMS -> this;
            case TRANSPOSED -> new Axes(view, bin, row, frame);
            case PROJECTIONS -> length(array, row) > 1 ? byView() : new Axes(bin, frame, view, row);
            case SIDEWAYS -> as(Layout.TRANSPOSED, array).as(Layout.PROJECTIONS, array);
        };
    }

    /** The same array with a plane for each view, and not for each row. */
    Axes byView() {
        return new Axes(bin, /* view= */ row, /* row= */ view, frame);
    }

    Shape shape(NumberArray array) {
        return new Shape(length(array, bin), length(array, view), length(array, row), length(array, frame));
    }

    static int length(NumberArray array, int axis) {
        return axis == ABSENT ? 1 : array.extent()[axis];
    }
}
