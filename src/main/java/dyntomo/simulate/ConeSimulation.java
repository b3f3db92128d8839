package dyntomo.simulate;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.projector.ConeProjector;
import dyntomo.projector.Pile;
import dyntomo.projector.Placement;
import dyntomo.scan.Alignment;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scans volumes, whose middle is level with the source, by a cone.
 *
 * @param rows of the detector
 */
public record ConeSimulation(Geometry geometry, int rows) {
    /** A phantom's voxels are cut so many times, so that no reconstruction shares its model with the data. */
    private static final int REFINEMENT = 2;

    /** The rows that see all of a volume, as far as it lies within a circle about the axis. */
    public static int rowsFor(Geometry geometry, double height, double diameter) {
        double nearest = Math.max(0.5, 1 - diameter / 2 / ((FanBeam) geometry.beam()).sourceToAxis());
        return (int) Math.ceil(height / nearest / geometry.rowSpacing());
    }

    /** Projects a volume a frame, through the projector that the reconstructions use. */
    public Simulation of(Hyperstack volumes, double pixel, double thickness, Progress progress) {
        return new Simulation(scan(volumes, pixel, thickness, progress), volumes);
    }

    /**
     * A log is a volume of so many slices. Any other phantom moves through so many frames, as a ball whose sections
     * are its image, shrunk to fit.
     */
    public Simulation of(Phantom phantom, long seed, Grid grid, int steps, Progress progress) {
        boolean log = phantom == Phantom.LOG;
        Shape shape = new Shape(grid.size(), grid.size(), log ? steps : grid.size(), log ? 1 : steps);
        int size = REFINEMENT * grid.size();
        int slices = REFINEMENT * shape.slices();
        Specimen specimen = phantom.specimen(grid.size(), steps, seed);
        Movie truth = Movie.ofAnySize(shape);
        Hyperstack fine = Hyperstack.of(new Shape(size, size, slices, shape.frames()), plane -> {
            double scale = log ? 1 : Math.sqrt(1 - Math.pow((2 * (plane % slices) + 1.0) / slices - 1, 2));
            float[] image = new float[size * size];
            for (int pixel = 0; pixel < image.length; pixel++) {
                double x = ((2 * (pixel % size) + 1.0) / size - 1) / scale;
                double y = (1 - (2 * Math.floorDiv(pixel, size) + 1.0) / size) / scale;
                image[pixel] = (float) specimen.at(x, y, plane / (log ? REFINEMENT : slices));
            }
            addTo(truth, plane / REFINEMENT, image);
            return image;
        });
        double voxel = grid.pixel() / REFINEMENT;
        return new Simulation(scan(fine, voxel, voxel, progress), truth);
    }

    /** Two fine planes add up to the same in either order, so threads may come as they like. */
    private static void addTo(Movie truth, int plane, float[] fine) {
        int size = truth.shape().width();
        float[] coarse = new float[size * size];
        for (int pixel = 0; pixel < fine.length; pixel++) {
            int row = pixel / (REFINEMENT * size) / REFINEMENT;
            coarse[row * size + pixel % (REFINEMENT * size) / REFINEMENT] +=
                    fine[pixel] / (REFINEMENT * REFINEMENT * REFINEMENT);
        }
        synchronized (truth) {
            float[] before = truth.plane(plane);
            IntStream.range(0, coarse.length).forEach(pixel -> coarse[pixel] += before[pixel]);
            truth.setPlane(plane, coarse);
        }
    }

    /** Reads each plane once. */
    private Scan scan(Hyperstack volumes, double pixel, double thickness, Progress progress) {
        Detector detector = geometry.detector();
        Shape shape = new Shape(
                detector.bins(),
                geometry.angles().views(),
                rows,
                volumes.shape().frames());
        geometry.requireFits(shape);
        double roll = geometry.alignment().roll();
        if (roll == 0) {
            return new Scan(upright(volumes, pixel, thickness, geometry, rows, progress), geometry);
        }
        // A rolled detector takes its values from an upright one that is finer, and large enough.
        double level = geometry.alignment().levelRow(rows);
        double moved = Math.toRadians(Math.abs(roll))
                * Math.hypot(
                        Math.max(detector.axis(), detector.bins() - detector.axis()) * detector.pitch(),
                        Math.max(level, rows - level) * geometry.rowPitch());
        int left = REFINEMENT * (int) Math.ceil(moved / detector.pitch() + 1);
        int above = REFINEMENT * (int) Math.ceil(moved / geometry.rowPitch() + 1);
        Geometry fine = geometry.withDetector(new Detector(
                        REFINEMENT * detector.bins() + 2 * left,
                        detector.pitch() / REFINEMENT,
                        REFINEMENT * detector.axis() + left,
                        detector.mirrored()))
                .withRowPitch(geometry.rowPitch() / REFINEMENT)
                .withAlignment(new Alignment(-roll, REFINEMENT * level + above, null));
        Scan seen = new Scan(upright(volumes, pixel, thickness, fine, REFINEMENT * rows + 2 * above, progress), fine)
                .upright();
        Movie rolled = new Movie(shape);
        Threads.forEach(shape.planes(), index -> {
            float[] whole =
                    seen.sinograms().plane(index / rows * seen.shape().slices() + above + REFINEMENT * (index % rows));
            float[] plane = rolled.plane(index);
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] =
                        whole[ray / shape.width() * seen.shape().width() + left + REFINEMENT * (ray % shape.width())];
            }
        });
        return new Scan(rolled, geometry);
    }

    private static Movie upright(
            Hyperstack volumes, double pixel, double thickness, Geometry geometry, int rows, Progress progress) {
        Shape object = volumes.shape();
        int bins = geometry.detector().bins();
        Shape shape = new Shape(bins, geometry.angles().views(), rows, object.frames());
        Memory.require(
                shape.bytes() * (1 + 2.0 / shape.frames()) + 2 * object.bytes() / object.frames(),
                "size, bins, rows or views");
        Movie sinograms = new Movie(shape);
        // An empty slice closes each end, as the projector lets the last one go on.
        int slices = object.slices() + 2;
        Pile pile = new Pile(slices, slices * thickness / 2, thickness);
        for (int frame = 0; frame < shape.frames(); frame++) {
            progress.update("Projecting", (double) frame / shape.frames());
            int first = frame * object.slices();
            List<float[]> volume = Threads.map(
                    slices,
                    slice -> slice == 0 || slice == slices - 1
                            ? new float[object.planeSize()]
                            : volumes.plane(first + slice - 1));
            float[] rays = new ConeProjector(
                            new Placement(geometry, frame, rows, pile),
                            new Grid(2, pixel),
                            object.width(),
                            object.height())
                    .projectEach(volume)[0];
            for (int row = 0; row < rows; row++) {
                float[] plane = sinograms.plane(frame * rows + row);
                Arrays.fill(plane, Float.NaN);
                for (int view = 0; view < rays.length / rows / bins; view++) {
                    System.arraycopy(rays, (view * rows + row) * bins, plane, view * bins, bins);
                }
            }
        }
        return sinograms;
    }
}
