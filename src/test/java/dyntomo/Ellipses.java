package dyntomo;

import dyntomo.raster.Lattice;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scenes of ellipses with exact line integrals. Each is x, y, both half axes and a value, and they add up. */
public record Ellipses(IntFunction<List<double[]>> ofFrame) {
    public static final int SIZE = 40;
    public static final int BINS = 56;
    public static final Grid GRID = new Grid(SIZE, 1);

    /** A body with a pore and a grain, through which a blob drifts. */
    public static final Ellipses BODY = new Ellipses(frame -> List.of(
            new double[] {-1, 1, 14, 16, 0.045},
            new double[] {5, 7, 4, 3, -0.045},
            new double[] {-7, -3, 2.5, 4, 0.03},
            new double[] {3 - 0.4 * frame, -8 + 0.2 * frame, 3, 3, 0.04}));

    public Ellipses plus(double[]... more) {
        return new Ellipses(frame -> Stream.concat(ofFrame.apply(frame).stream(), Arrays.stream(more))
                .toList());
    }

    /** In a tube about the axis. */
    public Ellipses inTube(double outer, double inner) {
        return plus(new double[] {0, 0, outer, outer, 0.09}, new double[] {0, 0, inner, inner, -0.09});
    }

    public static Geometry parallel(Angles angles) {
        return new Geometry(new ParallelBeam(), new Detector(BINS, 1), angles);
    }

    /** A frame for each row of angles, with three rays a bin. Its planes may be changed. */
    public Scan scan(Geometry geometry) {
        Shape shape = new Shape(
                geometry.detector().bins(),
                geometry.angles().views(),
                1,
                geometry.angles().rows());
        Movie values = new Movie(shape);
        for (int frame = 0; frame < shape.frames(); frame++) {
            Ray[] rays = geometry.withDetector(geometry.detector().refined(3)).rays(frame);
            for (int ray = 0; ray < rays.length; ray++) {
                values.plane(frame)[ray / 3] += (float) (integral(frame, rays[ray]) / 3);
            }
        }
        return new Scan(values, geometry);
    }

    /** The same with the noise of so many counts in the open beam. */
    public Scan counted(Geometry geometry, double openBeam, long seed) {
        Scan scan = scan(geometry);
        Random random = new Random(seed);
        for (int frame = 0; frame < scan.shape().frames(); frame++) {
            float[] plane = scan.sinograms().plane(frame);
            for (int ray = 0; ray < plane.length; ray++) {
                double mean = openBeam * Math.exp(-plane[ray]);
                double counts = Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
                plane[ray] = counts > 0 ? (float) Math.log(openBeam / counts) : Float.NaN;
            }
        }
        return scan.withOpenBeam(openBeam);
    }

    /** One long rotation of a scene whose frames are its views, with noise. */
    public Scan turning(int views, double step, long seed) {
        Scan each = counted(parallel(Angles.turning(1, views, 1, step)), 1e4, seed);
        float[] all = Lattice.joined(
                IntStream.range(0, views).mapToObj(each.sinograms()::plane).toList());
        return new Scan(
                Hyperstack.of(new Shape(BINS, views, 1, 1), index -> all),
                parallel(Angles.turning(views, 1, views * step, 0)));
    }

    /** The scene at other frames. */
    public Ellipses at(IntUnaryOperator frameOf) {
        return new Ellipses(frame -> ofFrame.apply(frameOf.applyAsInt(frame)));
    }

    public Hyperstack truth(Grid grid, int frames) {
        return Hyperstack.of(new Shape(grid.size(), grid.size(), 1, frames), frame -> {
            float[] image = new float[grid.pixels()];
            int fine = 4 * grid.size();
            for (int point = 0; point < fine * fine; point++) {
                double x = grid.centreX() + grid.pixel() * (point % fine + 0.5 - fine / 2.0) / 4;
                double y = grid.centreY() - grid.pixel() * (point / fine + 0.5 - fine / 2.0) / 4;
                for (double[] each : ofFrame.apply(frame)) {
                    boolean inside = Math.hypot((x - each[0]) / each[2], (y - each[1]) / each[3]) <= 1;
                    image[point / fine / 4 * grid.size() + point % fine / 4] += inside ? (float) each[4] / 16 : 0;
                }
            }
            return image;
        });
    }

    private double integral(int frame, Ray ray) {
        double sum = 0;
        for (double[] each : ofFrame.apply(frame)) {
            double x = (ray.x() - each[0]) / each[2];
            double y = (ray.y() - each[1]) / each[3];
            double dx = ray.dx() / each[2];
            double dy = ray.dy() / each[3];
            double speed = dx * dx + dy * dy;
            double along = x * dx + y * dy;
            sum += 2 * each[4] * Math.sqrt(Math.max(0, along * along - speed * (x * x + y * y - 1))) / speed;
        }
        return sum;
    }
}
