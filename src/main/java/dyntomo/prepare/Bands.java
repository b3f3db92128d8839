package dyntomo.prepare;

import dyntomo.base.Threads;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.stream.IntStream;

/** Runs of detector rows, each averaged into a scan of one row. */
final class Bands {
    private Bands() {}

    /** The mean of some rows, which is missing only where all are. That of a cone's rows is taken for a fan's. */
    static Scan mean(Scan scan, int[] rows) {
        Shape shape = scan.shape();
        int all = scan.detectorRows();
        Movie means = Movie.ofAnySize(new Shape(shape.width(), shape.height(), 1, shape.planes() / all));
        Threads.forEach(means.shape().planes(), plane -> {
            float[] sums = new float[shape.planeSize()];
            int[] counts = new int[sums.length];
            for (int row : rows) {
                float[] values = scan.sinograms().plane(plane * all + row);
                for (int ray = 0; ray < sums.length; ray++) {
                    sums[ray] += Float.isFinite(values[ray]) ? values[ray] : 0;
                    counts[ray] += Float.isFinite(values[ray]) ? 1 : 0;
                }
            }
            for (int ray = 0; ray < sums.length; ray++) {
                sums[ray] /= counts[ray];
            }
            means.setPlane(plane, sums);
        });
        Geometry geometry = scan.geometry();
        return scan.with(
                means, geometry.beam() instanceof FanBeam fan ? geometry.withBeam(fan.withCone(false)) : geometry);
    }

    /** Up to so many numbers below a count, each in the middle of an equal share. */
    static int[] spread(int count, int most) {
        int taken = Math.min(count, most);
        return IntStream.range(0, taken)
                .map(i -> (int) ((i + 0.5) * count / taken))
                .toArray();
    }
}
