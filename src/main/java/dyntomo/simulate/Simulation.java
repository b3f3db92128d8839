package dyntomo.simulate;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Projector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A simulated scan, and the object that it shows. */
public record Simulation(Scan scan, Hyperstack truth) {
    /** A phantom's pixels and bins are cut so many times, so that no reconstruction shares its model with the data. */
    private static final int REFINEMENT = 4;

    /** Projects images through the very projector that the reconstructions use. */
    public static Simulation of(Hyperstack images, double pixel, Geometry geometry, Progress progress) {
        Shape shape = images.shape();
        Movie sinograms = blank(shape, geometry);
        AtomicInteger done = new AtomicInteger();
        Threads.forEach(shape.steps(), frame -> {
            Projector projector = new JosephProjector(geometry, frame, shape.width(), shape.height(), pixel);
            for (int row = 0; row < shape.rows(); row++) {
                progress.update("Projecting", done.getAndIncrement() / (double) shape.planes());
                int plane = shape.plane(row, frame);
                store(projector.project(images.plane(plane)), sinograms.plane(plane));
            }
        });
        return new Simulation(new Scan(sinograms, geometry), images);
    }

    public static Simulation of(Phantom phantom, Grid grid, int frames, Geometry geometry, Progress progress) {
        return of(phantom, 1, grid, frames, geometry, progress);
    }

    /** The seed picks one of a phantom's variants. */
    public static Simulation of(
            Phantom phantom, long seed, Grid grid, int frames, Geometry geometry, Progress progress) {
        boolean alongZ = phantom == Phantom.LOG;
        Shape shape = new Shape(grid.size(), grid.size(), alongZ ? frames : 1, alongZ ? 1 : frames);
        Memory.require(16.0 * Threads.available() * REFINEMENT * REFINEMENT * grid.pixels(), "size");
        Movie truth = Movie.ofAnySize(shape);
        Movie sinograms = blank(shape, geometry);
        Specimen specimen = phantom.specimen(grid.size(), frames, seed);
        Geometry fine = geometry.withDetector(geometry.detector().refined(REFINEMENT));
        int size = grid.size() * REFINEMENT;
        AtomicInteger done = new AtomicInteger();
        Threads.forEach(frames, frame -> {
            progress.update("Projecting", done.getAndIncrement() / (double) frames);
            float[] image = new float[size * size];
            float[] coarse = new float[grid.pixels()];
            for (int row = 0; row < size; row++) {
                for (int column = 0; column < size; column++) {
                    float value = (float) specimen.at((2 * column + 1.0) / size - 1, 1 - (2 * row + 1.0) / size, frame);
                    image[row * size + column] = value;
                    coarse[row / REFINEMENT * grid.size() + column / REFINEMENT] += value / (REFINEMENT * REFINEMENT);
                }
            }
            truth.setPlane(frame, coarse);
            float[] rays = new JosephProjector(fine, frame, size, size, grid.pixel() / REFINEMENT).project(image);
            float[] bins = new float[rays.length / REFINEMENT];
            for (int ray = 0; ray < rays.length; ray++) {
                bins[ray / REFINEMENT] += rays[ray] / REFINEMENT;
            }
            store(bins, sinograms.plane(frame));
        });
        return new Simulation(new Scan(sinograms, geometry), truth);
    }

    /** The scan as the geometry's rolled detector sees it. The projections are made for an upright one. */
    public Simulation rolled() {
        Geometry geometry = scan.geometry();
        if (geometry.alignment().isUpright()) {
            return this;
        }
        Scan turned = scan.with(geometry.withAlignment(
                        geometry.alignment().withRoll(-geometry.alignment().roll())))
                .upright();
        return new Simulation(scan.with(Movie.copyOf(turned.sinograms())), truth);
    }

    /** Adds Gaussian noise whose standard deviation is a share of the root mean square of the whole scan. */
    public Simulation withNoise(double share, long seed) {
        Require.notNegative("noise", share);
        Hyperstack clean = scan.sinograms();
        double deviation = share
                * Math.sqrt(IntStream.range(0, clean.shape().planes())
                        .boxed()
                        .flatMapToDouble(index -> Arrays.stream(Vectors.toDoubles(clean.plane(index))))
                        .filter(Double::isFinite)
                        .map(value -> value * value)
                        .average()
                        .orElse(0));
        Movie noisy = new Movie(clean.shape());
        Random random = new Random(seed);
        for (int index = 0; index < clean.shape().planes(); index++) {
            float[] source = clean.plane(index);
            float[] target = noisy.plane(index);
            for (int i = 0; i < target.length; i++) {
                target[i] = (float) (source[i] + deviation * random.nextGaussian());
            }
        }
        return new Simulation(new Scan(noisy, scan.geometry()), truth);
    }

    private static Movie blank(Shape images, Geometry geometry) {
        Shape shape =
                images.withPlane(geometry.detector().bins(), geometry.angles().views());
        Memory.require(400.0 * shape.planeSize(), "bins or views");
        geometry.requireFits(shape);
        return new Movie(shape);
    }

    /** A frame with fewer views than the others ends in missing measurements. */
    private static void store(float[] rays, float[] plane) {
        System.arraycopy(rays, 0, plane, 0, rays.length);
        Arrays.fill(plane, rays.length, plane.length, Float.NaN);
    }
}
