package dyntomo.raster;

/**
 * One direction of a lattice, and the filters that work along it.
 *
 * @param index 0, 1 or 2, for right, down or deeper
 */
public record Axis(Lattice lattice, int index) {
    public int length() {
        return index == 0 ? lattice.width() : index == 1 ? lattice.height() : lattice.slices();
    }

    /** How far apart neighbours lie in the array. */
    public int stride() {
        return index == 0 ? 1 : index == 1 ? lattice.width() : lattice.planeSize();
    }

    /** A voxel's place along this axis. */
    public int place(int column, int row, int slice) {
        return index == 0 ? column : index == 1 ? row : slice;
    }

    /** Writes the rise per voxel along one row, by differences of five voxels, or fewer near a face. */
    public void slopes(float[] values, int start, int row, int slice, float[] line, int offset) {
        int stride = stride();
        int last = length() - 1;
        for (int column = 0, at = start; column < lattice.width(); column++, at++) {
            int place = place(column, row, slice);
            if (place > 1 && place < last - 1) {
                line[offset + column] = (values[at + stride] - values[at - stride]) * (2f / 3)
                        - (values[at + 2 * stride] - values[at - 2 * stride]) * (1f / 12);
            } else {
                int back = place > 0 ? stride : 0;
                int on = place < last ? stride : 0;
                line[offset + column] = (values[at + on] - values[at - back]) * (back == on ? 0.5f : 1);
            }
        }
    }

    /** The rise per voxel everywhere, as a new array. */
    public float[] slopes(float[] values) {
        float[] slopes = new float[values.length];
        Lines.forEach(lattice, (start, row, slice) -> slopes(values, start, row, slice, slopes, start));
        return slopes;
    }

    /** Writes the median of each five voxels in a line. Beyond a face, the face's value goes on. */
    public void median(float[] values, float[] medians) {
        int stride = stride();
        int last = length() - 1;
        Lines.forEach(lattice, (start, row, slice) -> {
            for (int column = 0, at = start; column < lattice.width(); column++, at++) {
                int place = place(column, row, slice);
                float first = values[at - Math.min(2, place) * stride];
                float second = values[at - Math.min(1, place) * stride];
                float third = values[at + Math.min(1, last - place) * stride];
                float fourth = values[at + Math.min(2, last - place) * stride];
                // The least and the greatest of these four cannot be the median.
                float one = Math.max(Math.min(first, second), Math.min(third, fourth));
                float other = Math.min(Math.max(first, second), Math.max(third, fourth));
                medians[at] = Math.max(Math.min(one, other), Math.min(Math.max(one, other), values[at]));
            }
        });
    }
}
