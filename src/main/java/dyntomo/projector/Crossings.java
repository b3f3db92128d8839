package dyntomo.projector;

import static dyntomo.projector.RayPaths.FRACTION_BITS;
import static dyntomo.projector.RayPaths.ONE;
import static dyntomo.projector.RayPaths.whole;

/**
 * Rays that are all steep or all flat, which visit a {@link Band} only where they cross one of its tracks.
 *
 * <p>Between two tracks, a ray's weights are linear in the line. So it first takes all lines as if it had always been
 * between the tracks where it leaves the band, which needs only their totals. Each track that it crossed then corrects
 * the lines before the crossing, by the track's bend times its distance from the ray. That needs one running sum of the
 * bend and one of its moment, which share a word. On average a ray crosses a track on 44 % of its lines.
 */
final class Crossings {
    /** A projection's sums have so many bits after the point. */
    static final int POINT = 16;

    // A ray's numbers stand together, to spare registers. The first two are those of its path, from the margin on. The
    // others give the word that it meets next, from a cell c and with lines counted from 0, as start + c * step.
    private static final int ORIGIN = 0;
    private static final int RISE = 1;
    private static final int START = 2;
    private static final int STEP = 3;
    private static final int NUMBERS = 4;

    private final float[] lengths;
    private final int[] rays;
    private final long[] numbers;
    private final int lastCell;
    private final double crowding;

    /** A back projection's values as whole numbers, and the size of one of them. */
    record Rounded(int[] values, float unit) {}

    /**
     * @param rays which of the paths
     * @param crowding a bound on any pixel's sum of weights, if the rays had a length of 1 between lines
     */
    Crossings(RayPaths paths, int[] rays, double crowding) {
        this.rays = rays;
        this.crowding = crowding;
        lengths = paths.lengths();
        lastCell = paths.cells(rays[0]) + Band.MARGIN;
        numbers = new long[NUMBERS * rays.length];
        for (int i = 0; i < rays.length; i++) {
            aim(NUMBERS * i, paths.origins()[rays[i]] + Band.MARGIN * ONE, paths.rises()[rays[i]]);
        }
    }

    private void aim(int at, long origin, long rise) {
        numbers[at + ORIGIN] = origin;
        numbers[at + RISE] = rise;
        if (rise != 0) {
            // The step of a nearly level ray overflows, but then it crosses one track at most, and the step cancels.
            long step = Math.round((double) ONE * ONE / rise) + Band.STRIDE * ONE;
            int cell = cell(origin);
            int track = rise > 0 ? cell + 1 : cell;
            double linesBefore = (double) (track * ONE - origin) / rise + 1;
            numbers[at + START] = Math.round(linesBefore * ONE) + ONE * track * Band.STRIDE - cell * step;
            numbers[at + STEP] = step;
        }
    }

    /** The track before a position. Beyond the margins nothing changes, so they stand for all that is outside. */
    private int cell(long position) {
        int cell = whole(position);
        return cell < 0 ? 0 : cell > lastCell ? lastCell : cell;
    }

    int count() {
        return rays.length;
    }

    /** Adds what a band gives each ray. */
    void gather(Band band, long[] sums) {
        long[] bends = band.bends();
        for (int ray = 0, at = 0; ray < sums.length; ray++, at += NUMBERS) {
            long rise = numbers[at + RISE];
            long entry = numbers[at + ORIGIN] + band.firstLine() * rise;
            int from = cell(entry);
            int to = cell(entry + (band.lines() - 1) * rise);
            long step = numbers[at + STEP];
            long word = numbers[at + START] + from * step - band.firstLine() * ONE;
            long end = word + (to - from) * step;
            step = rise < 0 ? -step : step;
            // Summing the sums weighs each bend by how many tracks from the last it lies.
            long bent = 0;
            long weighed = 0;
            for (int odd = Math.abs(to - from) & 3; odd > 0; odd--, word += step) {
                weighed += bent += bends[whole(word)];
            }
            // This is unrolled here and has no counter, as the JIT's own unrolling takes more instructions.
            for (; word != end; word += step) {
                weighed += bent += bends[whole(word)];
                weighed += bent += bends[whole(word += step)];
                weighed += bent += bends[whole(word += step)];
                weighed += bent += bends[whole(word += step)];
            }
            long near = band.totals()[to];
            long slopes = band.totals()[to + 1] - near + (rise < 0 ? bent : -bent);
            long level = near - weighed + (rise < 0 ? 0 : bent);
            sums[ray] += interpolate(level, slopes, entry + Band.MIDDLE * rise - to * ONE, rise);
        }
    }

    /** The sum over lines of level + (place + rise * line) * slope, with lines counted from the middle. */
    private static long interpolate(long level, long slopes, long place, long rise) {
        int spare = Long.SIZE - Band.SUM_BITS;
        long slope = slopes << spare >> spare;
        long moment = (slopes - slope) >> Band.SUM_BITS;
        long sum = level * ONE + place * slope + rise * moment;
        return sum << (spare - FRACTION_BITS) >> (spare - POINT);
    }

    /** Turns the sums over all bands into the values of these rays. */
    void finish(long[] sums, double unit, float[] values) {
        for (int ray = 0; ray < sums.length; ray++) {
            values[rays[ray]] = (float) (unit * lengths[rays[ray]] * (double) sums[ray]);
        }
    }

    /** Rounds the values of these rays as finely as lets any pixel's sum fit half a word. */
    Rounded round(float[] values) {
        float[] weighed = new float[rays.length];
        for (int ray = 0; ray < rays.length; ray++) {
            weighed[ray] = lengths[rays[ray]] * values[rays[ray]];
        }
        float unit = (float) (FanSums.largest(weighed, weighed.length) * crowding / (0.99 * Integer.MAX_VALUE));
        double scale = 1.0 / unit;
        int[] rounded = new int[rays.length];
        for (int ray = 0; ray < rays.length; ray++) {
            rounded[ray] = (int) Math.rint(scale * weighed[ray]);
        }
        return new Rounded(rounded, unit);
    }

    /** The same weights the other way. Here a ray keeps to where it enters, and corrects the lines after a track. */
    void scatter(int[] values, Band band) {
        long[] bends = band.bends();
        for (int ray = 0, at = 0; ray < values.length; ray++, at += NUMBERS) {
            long rise = numbers[at + RISE];
            long entry = numbers[at + ORIGIN] + band.firstLine() * rise;
            int from = cell(entry);
            int to = cell(entry + (band.lines() - 1) * rise);
            long value = values[ray] * ONE;
            long far = share(values[ray], entry + Band.MIDDLE * rise - from * ONE, rise);
            band.totals()[from] += value - far;
            band.totals()[from + 1] += far;
            long step = numbers[at + STEP];
            long word = numbers[at + START] + from * step - band.firstLine() * ONE;
            long end = word + (to - from) * step;
            step = rise < 0 ? -step : step;
            long bend = rise < 0 ? value - far : far;
            for (int odd = Math.abs(to - from) & 3; odd > 0; odd--, word += step) {
                bends[whole(word)] += bend -= value;
            }
            for (; word != end; word += step) {
                bends[whole(word)] += bend -= value;
                bends[whole(word += step)] += bend -= value;
                bends[whole(word += step)] += bend -= value;
                bends[whole(word += step)] += bend -= value;
            }
        }
    }

    /** A word of a value times a place, and times its rise. */
    private static long share(long value, long place, long rise) {
        return ((value * place + ONE / 2) & -ONE) + ((value * rise + ONE / 2) >> FRACTION_BITS);
    }
}
