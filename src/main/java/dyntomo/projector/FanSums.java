package dyntomo.projector;

import dyntomo.base.PerThread;
import dyntomo.base.Threads;
import dyntomo.raster.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sums the views of a fan, as {@link Crossings} of one {@link Band} after another.
 *
 * <p>The sums are of whole numbers. Pixels are rounded to a millionth of the largest, and the rays of a back projection
 * more finely. One value that is not finite spoils the whole result.
 */
final class FanSums implements JosephProjector.Summation {
    /** Views are back-projected together up to this crowding. More would leave each ray too few bits. */
    private static final double MOST_CROWDING = 64;

    /** Smaller values are rounded as finely as this one, so that their scale is still a float. */
    private static final float TINY = 0x1p-95f;

    private static final int CHUNK = 1024;
    private static final Scratch CHUNKS = new Scratch(2);
    private static final PerThread<Band> BANDS = new PerThread<>(Band::new);

    private final RayPaths paths;
    private final List<Crossings> steep;
    private final List<Crossings> flat;

    FanSums(RayPaths paths, int views) {
        this.paths = paths;
        steep = groups(paths, paths.count() / views, true);
        flat = groups(paths, paths.count() / views, false);
    }

    /** The steep or the flat rays that meet the image, in groups of whole views. */
    private static List<Crossings> groups(RayPaths paths, int bins, boolean steep) {
        List<Crossings> groups = new ArrayList<>();
        int[] rays = new int[paths.count()];
        int groupStart = 0;
        int count = 0;
        double sum = 0;
        for (int firstRay = 0; firstRay < rays.length; firstRay += bins) {
            int viewStart = count;
            for (int ray = firstRay; ray < firstRay + bins; ray++) {
                if (paths.steep()[ray] == steep && paths.lineCounts()[ray] > 0) {
                    rays[count++] = ray;
                }
            }
            double crowding = crowding(paths, rays, viewStart, count);
            if (sum > 0 && sum + crowding > MOST_CROWDING) {
                groups.add(new Crossings(paths, Arrays.copyOfRange(rays, groupStart, viewStart), sum));
                groupStart = viewStart;
                sum = 0;
            }
            sum += crowding;
        }
        if (sum > 0) {
            groups.add(new Crossings(paths, Arrays.copyOfRange(rays, groupStart, count), sum));
        }
        return groups;
    }

    /** A bound on what rays of one view can give a pixel, from the narrowest gap between neighbours in the image. */
    private static double crowding(RayPaths paths, int[] rays, int from, int to) {
        long narrowest = Long.MAX_VALUE;
        for (int i = from + 1; i < to; i++) {
            int ray = rays[i];
            long widening = paths.rises()[ray] - paths.rises()[rays[i - 1]];
            long first = paths.origins()[ray] - paths.origins()[rays[i - 1]] + paths.firstLines()[ray] * widening;
            long last = first + (paths.lineCounts()[ray] - 1) * widening;
            narrowest = Math.min(narrowest, (first ^ last) < 0 ? 0 : Math.min(Math.abs(first), Math.abs(last)));
        }
        return Math.min(to - from, 2 + (double) RayPaths.ONE / narrowest);
    }

    @Override
    public void project(float[] image, float[] rays, int parts) {
        Arrays.fill(rays, 0, paths.count(), 0);
        float scale = Band.LARGEST / largest(image, paths.width() * paths.height());
        project(steep, true, image, scale, rays, parts);
        project(flat, false, image, scale, rays, parts);
    }

    private void project(List<Crossings> groups, boolean ofRows, float[] image, float scale, float[] rays, int parts) {
        int bands = groups.isEmpty() ? 0 : Band.count(paths, ofRows);
        long[][][] sums = new long[Math.min(parts, bands)][groups.size()][];
        Threads.forEach(sums.length, part -> {
            Band band = BANDS.get();
            for (int group = 0; group < groups.size(); group++) {
                sums[part][group] = new long[groups.get(group).count()];
            }
            for (int index = part; index < bands; index += sums.length) {
                band.moveTo(paths, ofRows, index);
                band.read(image, scale);
                for (int group = 0; group < groups.size(); group++) {
                    groups.get(group).gather(band, sums[part][group]);
                }
            }
        });
        for (int group = 0; group < groups.size(); group++) {
            long[] total = sums[0][group];
            for (int part = 1; part < sums.length; part++) {
                for (int ray = 0; ray < total.length; ray++) {
                    total[ray] += sums[part][group][ray];
                }
            }
            groups.get(group).finish(total, Math.scalb(1.0 / scale, -Crossings.POINT), rays);
        }
    }

    @Override
    public void backProject(float[] rays, float[] image, int parts) {
        if (flat.isEmpty() && steep.isEmpty()) {
            Arrays.fill(image, 0, paths.width() * paths.height(), 0);
        }
        for (int group = 0; group < flat.size() + steep.size(); group++) {
            boolean ofRows = group >= flat.size();
            backProject(
                    ofRows ? steep.get(group - flat.size()) : flat.get(group), ofRows, rays, image, group > 0, parts);
        }
    }

    private void backProject(Crossings group, boolean ofRows, float[] rays, float[] image, boolean add, int parts) {
        Crossings.Rounded rounded = group.round(rays);
        int bands = Band.count(paths, ofRows);
        Threads.forEach(Math.min(parts, bands), part -> {
            Band band = BANDS.get();
            for (int index = part; index < bands; index += parts) {
                band.moveTo(paths, ofRows, index);
                band.clear();
                group.scatter(rounded.values(), band);
                band.write(image, rounded.unit(), add);
            }
        });
    }

    /** The largest size among the first values, but more than 0. Comparing whole chunks lets the JIT use vectors. */
    static float largest(float[] values, int count) {
        float[][] work = CHUNKS.planes(CHUNK);
        Arrays.fill(work[1], TINY);
        for (int from = 0; from < count; from += CHUNK) {
            int length = Math.min(CHUNK, count - from);
            System.arraycopy(values, from, work[0], 0, length);
            raise(work[1], work[0], length);
        }
        float largest = 0;
        for (float peak : work[1]) {
            largest = Math.max(largest, peak);
        }
        return largest;
    }

    private static void raise(float[] peaks, float[] values, int count) {
        for (int i = 0; i < count; i++) {
            peaks[i] = Math.max(peaks[i], Math.abs(values[i]));
        }
    }
}
