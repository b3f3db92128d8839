package dyntomo.segment;

import dyntomo.base.Table;
import dyntomo.scan.Movie;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes the objects of one frame after another, numbers them, draws them and measures them. */
final class LabelledFrames {
    private static final List<String> BULK =
            List.of("volume", "mean_density", "centroid_x", "centroid_y", "centroid_z");

    final Table table;
    final Tracker tracker = new Tracker();

    private final Movie labels;
    private final boolean follows;

    /** Draws over whatever the movie holds. */
    LabelledFrames(Movie labels, SegmentOptions options) {
        this.labels = labels;
        follows = options.wantsObjects();
        table = new Table(Stream.of(List.of("frame", "label"), options.knots() ? Knot.COLUMNS : List.<String>of(), BULK)
                .flatMap(List::stream)
                .toArray(String[]::new));
    }

    /**
     * Adds the next frame.
     *
     * @param heights the frame's values above the air or the ground, which tell objects apart in any unit
     * @param knots the objects as knots, or none
     */
    void add(Frames.Frame frame, Volume heights, List<int[]> objects, List<Knot> knots) {
        Volume volume = frame.volume;
        int[] numbers = follows
                ? tracker.follow(heights, objects)
                : IntStream.rangeClosed(1, objects.size()).toArray();
        float[][] planes = new float[volume.slices][volume.planeSize()];
        for (int object : IntStream.range(0, objects.size())
                .boxed()
                .sorted(Comparator.comparingInt(index -> numbers[index]))
                .toList()) {
            for (int voxel : objects.get(object)) {
                planes[volume.slice(voxel)][voxel % volume.planeSize()] = numbers[object];
            }
            Body body = Body.of(volume, objects.get(object));
            table.add(Stream.of(
                            DoubleStream.of(frame.index + 1, numbers[object]),
                            knots.isEmpty()
                                    ? DoubleStream.empty()
                                    : Arrays.stream(knots.get(object).figures()),
                            DoubleStream.of(body.volume(), body.density(), body.x(), body.y(), body.z()))
                    .flatMapToDouble(figures -> figures)
                    .toArray());
        }
        for (int slice = 0; slice < volume.slices; slice++) {
            labels.setPlane(frame.index * volume.slices + slice, planes[slice]);
        }
    }
}
