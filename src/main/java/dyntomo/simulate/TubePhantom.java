package dyntomo.simulate;

import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.tubes.Section;
import dyntomo.tubes.SliceRays;
import dyntomo.tubes.Tube;
import dyntomo.tubes.TubeResults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random smooth tubes of density 1. The first runs through all slices, and has a narrowing to half its area. */
public final class TubePhantom {
    private static final double PERSISTENCE = 0.93;

    private TubePhantom() {}

    /** Tubes that stay apart from each other, within a field of a given width. */
    public static List<Tube> draw(int count, int slices, double width, double axisRatio, long seed) {
        Require.within("tubes", count, 1, 12);
        Require.within("axis_ratio", axisRatio, 1, 4);
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double room = count == 1 ? 0.35 * width : 0.27 * width * Math.sin(Math.PI / count);
        double first = random.nextDouble(2 * Math.PI);
        List<Tube> tubes = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            double distance = count == 1 ? 0 : 0.27 * width;
            double bearing = first + 2 * Math.PI * index / count;
            double radius = Math.min(0.094 * width, 0.5 * room) * (index == 0 ? 1 : random.nextDouble(0.65, 0.85));
            double[] across = wander(random, slices, 0.0015 * width, (room - radius) / Math.sqrt(2));
            double[] up = wander(random, slices, 0.0015 * width, (room - radius) / Math.sqrt(2));
            double waist = index == 0 ? random.nextDouble(0.3, 0.7) * slices : Double.POSITIVE_INFINITY;
            double orientation = random.nextDouble(180);
            int from = index == 0 ? 0 : (int) (random.nextDouble(0.4) * slices);
            int to = index == 0 ? slices : slices - (int) (random.nextDouble(0.3) * slices);
            tubes.add(Tube.exact(
                    from,
                    IntStream.range(from, to)
                            .mapToObj(slice -> Section.ellipse(
                                    distance * Math.cos(bearing) + across[slice],
                                    distance * Math.sin(bearing) + up[slice],
                                    radius
                                            * Math.sqrt(1
                                                    - 0.5
                                                            * Math.exp(-Math.pow((slice - waist) / (0.07 * slices), 2)
                                                                    / 2)),
                                    axisRatio,
                                    orientation + 0.3 * slice))
                            .toList()));
        }
        return tubes;
    }

    /** The analytic projections, averaged over each bin. */
    public static Simulation scan(List<Tube> tubes, int slices, Grid grid, Geometry geometry) {
        Shape shape = new Shape(geometry.detector().bins(), geometry.angles().views(), slices, 1);
        geometry.requireFits(shape);
        Movie sinograms = new Movie(shape);
        Threads.forEach(slices, slice -> {
            SliceRays rays = new SliceRays(geometry, slice, 1);
            double[] values = Vectors.filled(shape.planeSize(), Double.NaN);
            Arrays.fill(values, 0, rays.count(), 0);
            tubes.stream().filter(tube -> tube.covers(slice)).forEach(tube -> rays.add(tube.at(slice), 1, values));
            sinograms.setPlane(slice, Vectors.toFloats(values));
        });
        return new Simulation(new Scan(sinograms, geometry), new TubeResults(tubes).volume(grid, slices));
    }

    /** A path whose slope takes random steps, bent softly so that it stays within a limit. */
    private static double[] wander(Random random, int slices, double step, double limit) {
        double[] path = new double[slices];
        double slope = 0;
        for (int slice = 1; slice < slices; slice++) {
            slope = PERSISTENCE * slope + step * random.nextGaussian();
            path[slice] = path[slice - 1] + slope;
        }
        double mean = Arrays.stream(path).average().orElseThrow();
        return Vectors.map(path, place -> limit * Math.tanh((place - mean) / limit));
    }
}
