package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scan's own matrix H, which takes the place of its geometry and fixes the grid.
 *
 * @param size the pixels along a side of the grid
 * @param frames one matrix that serves every frame, or one for each
 */
public record SystemMatrix(int size, List<Rows> frames) {
    /**
     * One frame's matrix, with a row for each ray and a column for each pixel, row by row from the top.
     *
     * @param starts where each ray's entries start, and after the last ray's, where they end
     */
    public record Rows(int[] starts, int[] pixels, float[] weights) {
        /** Refuses entries that do not fit together, or lie outside an image of so many pixels. */
        public void requireSound(int pixelCount) {
            boolean sound = starts.length > 1
                    && starts[0] == 0
                    && starts[starts.length - 1] == pixels.length
                    && pixels.length == weights.length
                    && IntStream.range(1, starts.length).allMatch(ray -> starts[ray - 1] <= starts[ray])
                    && IntStream.range(0, pixels.length)
                            .allMatch(i -> pixels[i] >= 0 && pixels[i] < pixelCount && Float.isFinite(weights[i]));
            if (!sound) {
                throw damaged();
            }
        }
    }

    public SystemMatrix {
        Require.within("the system matrix's size", size, 2, Grid.LARGEST);
        frames = List.copyOf(frames);
        frames.forEach(frame -> frame.requireSound(size * size));
    }

    /** The refusal of a matrix whose parts disagree. */
    public static BadInputException damaged() {
        return new BadInputException("The system matrix is damaged: its rows, columns and values do not fit "
                + "together. Save it again from its source.");
    }

    public Rows ofFrame(int frame) {
        return frames.get(frames.size() == 1 ? 0 : frame);
    }

    /** Refuses sinograms with other numbers of rays or frames. */
    void requireFits(Shape shape) {
        if ((frames.size() != 1 && frames.size() != shape.steps())
                || frames.stream().anyMatch(frame -> frame.starts.length != shape.planeSize() + 1)) {
            throw new BadInputException("The scan's " + shape.steps() + " frames of " + shape.planeSize()
                    + " rays do not fit its own system matrix. Import it again, "
                    + "and keep all its bins, views and frames.");
        }
    }
}
