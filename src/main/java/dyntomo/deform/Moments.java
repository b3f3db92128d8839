package dyntomo.deform;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.projector.ConeFrames;
import dyntomo.projector.Frame;
import dyntomo.projector.Pile;
import dyntomo.projector.Placement;
import dyntomo.projector.Projector;
import dyntomo.raster.Lattice;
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
     * @param slices what each row measured, or all rows of a cone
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
        int fine = Frame.slices(frames.get(0));
        int slices = size == grid.size()
                ? fine
                : Numbers.clamp((int) Math.round(fine * spacing / scale), Math.min(fine, 4), fine);
        int binning = size == grid.size() ? 1 : placement(frames.get(0)).binningFor(coarse.pixel());
        Clock clock = Clock.of(frames);
        List<Moment> all = Threads.map(frames.size(), frame -> {
                    Placement placement = placement(frames.get(frame));
                    Pile pile = placement.pile();
                    List<Frame> rows = pile == null
                            ? frames.get(frame)
                            : ConeFrames.rows(frames.get(frame).get(0), grid);
                    double[] times = placement.times();
                    int count = Math.min(groups, times.length);
                    return IntStream.range(0, count)
                            .mapToObj(group -> {
                                int from = group * times.length / count;
                                Placement some = placement.views(from, (group + 1) * times.length / count);
                                return new Moment(
                                        clock.share(Arrays.stream(some.times())
                                                .average()
                                                .orElseThrow()),
                                        frame,
                                        pile == null
                                                ? planes(
                                                        rows,
                                                        from,
                                                        slices,
                                                        binning,
                                                        some.binned(binning).projector(coarse))
                                                : List.of(ConeFrames.of(
                                                        some, rows::get, from, pile.resized(slices), coarse)));
                            })
                            .toList();
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        return new Moments(all, new Lattice(size, size, slices), spacing / scale * fine / slices);
    }

    private static List<Frame> planes(List<Frame> rows, int firstView, int slices, int binning, Projector projector) {
        return IntStream.range(0, slices)
                .mapToObj(slice -> Frame.binned(
                        rows.subList(slice * rows.size() / slices, (slice + 1) * rows.size() / slices),
                        firstView * rows.get(0).projector().binCount(),
                        binning,
                        projector))
                .toList();
    }

    static Placement placement(List<Frame> frame) {
        return frame.get(0).projector().placement().orElseThrow();
    }

    /** Every slice of every moment. */
    List<Frame> frames() {
        return all.stream().flatMap(moment -> moment.slices.stream()).toList();
    }
}
