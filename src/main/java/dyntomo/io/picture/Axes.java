package dyntomo.io.picture;

import dyntomo.scan.Shape;

/**
 * How a list of planes makes a hyperstack.
 *
 * @param order the letters C, Z and T, from the axis that changes fastest to the slowest
 */
record Axes(String order, int channels, int slices, int frames) {
    static final String IMAGEJ_ORDER = "CZT";

    static Axes flat(int planes) {
        return new Axes(IMAGEJ_ORDER, 1, planes, 1);
    }

    /** The axes that a file states. */
    static Axes of(String order, double channels, double slices, double frames) throws PictureException {
        if (order.length() != 3 || !order.contains("C") || !order.contains("Z") || !order.contains("T")) {
            throw PictureException.damaged("its axes have no known order");
        }
        for (double size : new double[] {channels, slices, frames}) {
            if (size < 1 || size != Math.rint(size)) {
                throw PictureException.damaged("an axis has no length that is possible");
            }
        }
        if (channels * slices * frames > Shape.MOST_PLANES) {
            throw PictureException.unsupported("a damaged description or more than 2^24 planes");
        }
        return new Axes(order, (int) channels, (int) slices, (int) frames);
    }

    int planes() {
        return channels * slices * frames;
    }

    /** The place in the list of the plane that has this index in ImageJ's order. */
    int place(int index) {
        return place(index % channels, index / channels % slices, index / channels / slices);
    }

    int place(int channel, int slice, int frame) {
        int place = 0;
        for (int axis = 2; axis >= 0; axis--) {
            place = switch (order.charAt(axis)) {
                case 'C' -> place * channels + channel;
                case 'Z' -> place * slices + slice;
                default -> place * frames + frame;
            };
        }
        return place;
    }
}
