package dyntomo.deform;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import dyntomo.projector.Placement;
import dyntomo.projector.Projector;
import dyntomo.raster.Lattice;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The views of some frames, in groups that are taken to be simultaneous, on a grid that may be coarser than the one
 * asked for.
 *
 * @param spacing how many pixels apart the slices lie
 */
record Moments(List<Moment> all, Lattice lattice, double spacing) {

    /**
     * Some views of one frame.
     *
     * @param time as a share of the whole
     *
     * @param slices what each row measured
     */
    record Moment(double time, int frame, List<Frame> slices) {}

    /** The times of some frames' views, as shares of the time that they all take. */
    record Clock(double start, double end) {
        static Clock of(List<List<Frame>> frames) {
            DoubleSummaryStatistics times = frames.stream()
                    .flatMapToDouble(frame -> Arrays.stream(placement(frame).times()))
                    .summaryStatistics();
            return new Clock(times.getMin(), times.getMax());
        }

        double share(double time) {
            return end > start && Double.isFinite(time) ? (time - start) / (end - start) : 0.5;
        }
    }

    /** On a grid of so many pixels, with bins and rows joined to match, and each frame cut into so many groups. */
    static Moments of(List<List<Frame>> frames, Grid grid, double spacing, int size, int groups) {
        double scale = (double) grid.size() / size;
        Grid coarse = new Grid(size, grid.pixel() * scale, grid.centreX(), grid.centreY());
        int rows = frames.get(0).size();
        int slices = size == grid.size()
                ? rows
                : Numbers.clamp((int) Math.round(rows * spacing / scale), Math.min(rows, 4), rows);
        Geometry geometry = placement(frames.get(0)).geometry();
        int binning = size == grid.size()
                ? 1
                : Numbers.clamp(
                        (int) (coarse.pixel() / geometry.resolution() + 0.01),
                        1,
                        Math.max(1, geometry.detector().bins() / 8));
        Clock clock = Clock.of(frames);

        List<Moment> all = Threads.map(frames.size(), frame -> {
                    Placement placement = placement(frames.get(frame));
                    double[] times = placement.times();
                    int count = Math.min(groups, times.length);
                    return IntStream.range(0, count)
                            .mapToObj(group -> {
                                int from = group * times.length / count;
                                int to = (group + 1) * times.length / count;
                                Projector projector = placement.projector(from, to, binning, coarse);
                                int bins = geometry.detector().bins();
                                return new Moment(
                                        clock.share(Arrays.stream(times, from, to)
                                                .average()
                                                .orElseThrow()),
                                        frame,
                                        IntStream.range(0, slices)
                                                .mapToObj(slice -> joined(
                                                        frames.get(frame)
                                                                .subList(
                                                                        slice * rows / slices,
                                                                        (slice + 1) * rows / slices),
                                                        from * bins,
                                                        binning,
                                                        projector))
                                                .toList());
                            })
                            .toList();
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        return new Moments(all, new Lattice(size, size, slices), spacing / scale * rows / slices);
    }

    static Placement placement(List<Frame> frame) {
        return frame.get(0).projector().placement().orElseThrow();
    }

    /** Every slice of every moment. */
    List<Frame> frames() {
        return all.stream().flatMap(moment -> moment.slices.stream()).toList();
    }

    /** The mean of each run of bins over some rows, which weighs what they do on average. */
    private static Frame joined(List<Frame> rows, int firstRay, int binning, Projector projector) {
        int fine = rows.get(0).values().length / rows.get(0).projector().viewCount();
        int bins = projector.rayCount() / projector.viewCount();
        float[] values = new float[projector.rayCount()];
        float[] weights = new float[values.length];
        for (int ray = 0; ray < values.length; ray++) {
            int first = firstRay + ray / bins * fine + ray % bins * binning;
            double sum = 0;
            double weight = 0;
            for (Frame row : rows) {
                for (int part = first; part < first + binning; part++) {
                    sum += row.isMeasured(part) ? row.weight(part) * row.values()[part] : 0;
                    weight += row.weight(part);
                }
            }
            values[ray] = (float) (sum / weight);
            weights[ray] = (float) (weight / binning / rows.size());
        }
        return new Frame(projector, values, weights);
    }
}
