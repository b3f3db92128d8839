package dyntomo.scan;

import dyntomo.base.BadInputException;
import java.io.Serializable;

/** The extent of a hyperstack along X, Y, Z and T. */
public record Shape(int width, int height, int slices, int frames) implements Serializable {
    /** The most pixels in one plane. */
    public static final int LARGEST_PLANE = 1 << 30;
    /** The most planes in one hyperstack. */
    public static final int MOST_PLANES = 1 << 24;

    public Shape {
        if (width < 1 || height < 1 || slices < 1 || frames < 1) {
            throw new BadInputException("The image is empty. Give one with at least one pixel.");
        }
        if ((long) width * height > LARGEST_PLANE || (long) slices * frames > MOST_PLANES) {
            throw new BadInputException("An image of " + width + " x " + height + " x " + slices + " x " + frames
                    + " is past the limit of 2^30 pixels a plane and 2^24 planes. Crop, bin or split it.");
        }
    }

    public int planeSize() {
        return width * height;
    }

    public int planes() {
        return slices * frames;
    }

    /** The bytes that these planes take as floats. */
    public double bytes() {
        return (double) Float.BYTES * planeSize() * planes();
    }

    /** The length of the sequence: along T, or along Z when T has one entry. */
    public int steps() {
        return frames > 1 ? frames : slices;
    }

    /** How many sequences lie side by side along Z. */
    public int rows() {
        return frames > 1 ? slices : 1;
    }

    /** The index of a plane, from 0, in ImageJ's order. */
    public int plane(int row, int step) {
        return step * rows() + row;
    }

    /** The same Z and T with other planes. */
    public Shape withPlane(int newWidth, int newHeight) {
        return new Shape(newWidth, newHeight, slices, frames);
    }

    @Override
    public String toString() {
        return width + " x " + height + " x " + slices + " x " + frames;
    }
}
