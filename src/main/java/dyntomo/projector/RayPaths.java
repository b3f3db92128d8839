package dyntomo.projector;

import dyntomo.scan.Ray;

/**
 * Where rays cross the lines of an image, which are its rows for a steep ray and else its columns. Positions along a
 * line are fixed-point and count from the middle of its first pixel, so every way to step through them meets the same.
 *
 * @param origins each ray's position on line 0
 * @param rises how far it moves from one line to the next
 * @param firstLines the first line on which it touches a pixel
 * @param lineCounts on how many it does
 * @param lengths its length between two lines
 */
record RayPaths(
        int width,
        int height,
        boolean[] steep,
        long[] origins,
        long[] rises,
        int[] firstLines,
        int[] lineCounts,
        float[] lengths) {
    static final int FRACTION_BITS = 32;
    static final long ONE = 1L << FRACTION_BITS;

    static RayPaths of(Ray[] rays, int width, int height, double pixel) {
        int count = rays.length;
        RayPaths paths = new RayPaths(
                width,
                height,
                new boolean[count],
                new long[count],
                new long[count],
                new int[count],
                new int[count],
                new float[count]);
        for (int ray = 0; ray < count; ray++) {
            paths.aim(ray, rays[ray], pixel);
        }
        return paths;
    }

    private void aim(int index, Ray ray, double pixel) {
        double row = (height - 1) / 2.0 - ray.y() / pixel;
        double column = (width - 1) / 2.0 + ray.x() / pixel;
        boolean onRows = Math.abs(ray.dy()) >= Math.abs(ray.dx());
        double slope = onRows ? -ray.dx() / ray.dy() : -ray.dy() / ray.dx();
        double crossing = onRows ? column - row * slope : row - column * slope;
        long rise = Math.round(slope * ONE);
        steep[index] = onRows;
        rises[index] = rise;
        lengths[index] = (float) (pixel / Math.abs(onRows ? ray.dy() : ray.dx()));
        if (!(Math.abs(crossing) < 2.0 * (width + height))) {
            return;
        }
        origins[index] = Math.round(crossing * ONE);
        // The lines on which 0 < start + line * rise < end.
        long start = origins[index] + ONE;
        long end = (cells(index) + 1) * ONE;
        long from = 0;
        long to = start > 0 && start < end ? lines(index) : 0;
        if (rise != 0) {
            long nearEdge = rise > 0 ? start : end - start;
            from = Math.max(0, -Math.floorDiv(nearEdge - 1, Math.abs(rise)));
            to = Math.min(lines(index), Math.floorDiv(end - 1 - nearEdge, Math.abs(rise)) + 1);
        }
        if (from < to) {
            firstLines[index] = (int) from;
            lineCounts[index] = (int) (to - from);
        }
    }

    int count() {
        return lengths.length;
    }

    int lines(int ray) {
        return steep[ray] ? height : width;
    }

    /** The pixels on each of a ray's lines. */
    int cells(int ray) {
        return steep[ray] ? width : height;
    }

    void trace(int ray, Projector.Entries entries) {
        int cells = cells(ray);
        int cellStride = steep[ray] ? 1 : width;
        int lineStride = steep[ray] ? width : 1;
        int first = firstLines[ray];
        long position = origins[ray] + first * rises[ray];
        for (int line = first; line < first + lineCounts[ray]; line++, position += rises[ray]) {
            int cell = whole(position);
            int pixel = line * lineStride + cell * cellStride;
            double far = fraction(position);
            if (cell >= 0) {
                entries.add(pixel, (1 - far) * lengths[ray]);
            }
            if (cell + 1 < cells) {
                entries.add(pixel + cellStride, far * lengths[ray]);
            }
        }
    }

    static int whole(long position) {
        return (int) (position >> FRACTION_BITS);
    }

    /** The fraction of a position, by writing its bits into a float between 1 and 2. That beats a conversion. */
    static float fraction(long position) {
        return Float.intBitsToFloat(0x3f800000 | ((int) position >>> 9)) - 1;
    }
}
