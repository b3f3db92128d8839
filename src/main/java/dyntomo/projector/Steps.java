package dyntomo.projector;

import dyntomo.base.Threads;
import dyntomo.scan.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The views of some frames, grouped into the steps of time that are solved for. Frames are only the moments at which a
 * result is shown: where views have times of their own, a step may hold several frames or a part of one.
 *
 * @param all each step's measurement for each slice
 * @param shown the moment of each frame
 */
public record Steps(List<List<Frame>> all, double[] shown) {
    /** Each frame is a step. */
    public static Steps of(List<List<Frame>> frames) {
        return new Steps(
                frames,
                IntStream.range(0, frames.size())
                        .mapToDouble(frame -> moment(frames, frame))
                        .toArray());
    }

    /** Steps of about so many views. With 0, or views that have no times, each frame is a step. */
    public static Steps of(List<List<Frame>> frames, int views, Grid grid) {
        List<Placement> placements = frames.stream()
                .flatMap(frame -> frame.get(0).projector().placement().stream())
                .toList();
        if (views == 0 || placements.isEmpty() || placements.get(0).geometry().times() == null) {
            return of(frames);
        }
        double[] degrees = placements.stream()
                .flatMapToDouble(each -> Arrays.stream(each.degrees()))
                .toArray();
        double[] times = placements.stream()
                .flatMapToDouble(each -> Arrays.stream(each.times()))
                .toArray();
        Placement whole = placements.get(0).withViews(degrees, times);
        int count = Math.max(1, (int) Math.round((double) degrees.length / views));
        List<List<Frame>> steps = Threads.map(count, step -> {
            int from = (int) ((long) step * degrees.length / count);
            Projector projector = whole.views(from, (int) ((step + 1L) * degrees.length / count))
                    .projector(grid);
            return IntStream.range(0, frames.get(0).size())
                    .mapToObj(slice -> Frame.joined(
                            projector,
                            frames.stream().map(frame -> frame.get(slice)).toList(),
                            from * whole.raysInView()))
                    .toList();
        });
        return new Steps(steps, of(frames).shown);
    }

    /** The moment of a step. */
    public double moment(int step) {
        return moment(all, step);
    }

    /** Where a moment lies among the steps, counted from 0 and with a fraction. Beyond the ends, it is at them. */
    public double place(double moment) {
        int next = IntStream.range(0, all.size())
                .filter(step -> moment(step) >= moment)
                .findFirst()
                .orElse(all.size());
        return next == 0 || next == all.size()
                ? Math.min(next, all.size() - 1)
                : next - (moment(next) - moment) / (moment(next) - moment(next - 1));
    }

    /** Whether the steps are the frames. */
    public boolean areFrames() {
        return all.size() == shown.length
                && IntStream.range(0, shown.length).allMatch(step -> Double.compare(moment(step), shown[step]) == 0);
    }

    private static double moment(List<List<Frame>> frames, int index) {
        return frames.get(index)
                .get(0)
                .projector()
                .placement()
                .map(Placement::moment)
                .orElse((double) index);
    }
}
