package dyntomo.reconstruct;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Cut;
import dyntomo.parts.Span;
import dyntomo.projector.ConeFrames;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Noise;
import dyntomo.projector.Placement;
import dyntomo.projector.Problem;
import dyntomo.projector.Projector;
import dyntomo.raster.Bilinear;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.variational.Constraints;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The matter outside a grid that is smaller than the sample. It is found by a coarse reconstruction of the whole, and
 * its projections are then taken off the scan, so that any method can solve the grid alone.
 */
public final class Outside {
    /** The whole has at most so many pixels along a side, or as many as the grid. */
    private static final int SIZE = 128;

    private static final int SIZE_OF_CONE = 64;

    /** A ray meets matter if it is so many deviations of the noise from 0, and this share of the largest value. */
    private static final double DEVIATIONS = 4;

    private static final double LEAST_SHARE = 0.02;

    /** Matter outside the grid is passed over if the rays that miss the grid hold less than this share of all. */
    private static final double NEGLIGIBLE = 0.002;

    private static final int PLANES = 12;
    private static final int RAYS_AT_ONCE = 1 << 22;

    private final Grid grid;
    private final Grid whole;

    /** For matter up to a distance from the axis. */
    Outside(Grid grid, double reach) {
        this.grid = grid;
        double side = grid.size() * grid.pixel();
        double left = grid.centreX() - side / 2;
        double bottom = grid.centreY() - side / 2;
        double fromX = Math.min(left, -reach);
        double fromY = Math.min(bottom, -reach);
        double width = Math.max(Math.max(left + side, reach) - fromX, Math.max(bottom + side, reach) - fromY);
        // The coarse pixels are whole numbers of fine ones, and start at the grid's corner.
        double pixel = grid.pixel()
                * Math.ceil(
                        width / grid.pixel() / Math.max(grid.slices() > 0 ? SIZE_OF_CONE : SIZE, 1.5 * grid.size()));
        int size = (int) Math.ceil(width / pixel) + 1;
        whole = new Grid(
                size,
                pixel,
                left + pixel * (size / 2.0 - Math.ceil((left - fromX) / pixel)),
                bottom + pixel * (size / 2.0 - Math.ceil((bottom - fromY) / pixel)));
    }

    /**
     * Gives nothing if the sample lies within the grid.
     *
     * @param truncated whether the sample reaches past the field of view
     */
    public static Optional<Outside> of(Scan scan, Grid grid, boolean truncated) {
        double field = scan.geometry().fieldOfView();
        double side = grid.size() * grid.pixel();
        double nearest = side / 2 - Math.max(Math.abs(grid.centreX()), Math.abs(grid.centreY()));
        if (scan.matrix() != null || nearest >= (truncated ? 0.749 : 0.499) * field) {
            return Optional.empty();
        }
        if (truncated) {
            return Optional.of(new Outside(grid, 0.75 * field));
        }
        Problem problem = Problem.of(scan.withOpenBeam(null), grid);
        int planes = scan.shape().planes();
        List<Frame> frames = IntStream.range(0, Math.min(PLANES, planes))
                .map(i -> planes <= PLANES ? i : (int) ((i + 1) * Numbers.GOLDEN_SECTION % 1 * planes))
                .mapToObj(plane -> problem.row(plane % problem.rows()).get(plane / problem.rows()))
                .toList();
        double largest = frames.stream()
                .flatMapToDouble(frame -> Arrays.stream(Vectors.toDoubles(frame.values())))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double least = Math.max(
                DEVIATIONS * Noise.deviation(frames),
                LEAST_SHARE * Math.min(largest, 10 * new Excerpt(0, 0, frames).signal()));
        Ray[] rays = scan.geometry().beam().rays(scan.geometry().detector());
        double all = 0;
        double missed = 0;
        double reach = 0;
        for (Frame frame : frames) {
            float[] lengths = frame.rayLengths();
            for (int ray = 0; ray < lengths.length; ray++) {
                double value = Math.abs(frame.values()[ray]);
                if (value > least && Double.isFinite(value)) {
                    all += value;
                    missed += lengths[ray] == 0 ? value : 0;
                    reach = Math.max(reach, Math.abs(rays[ray % rays.length].offset()));
                }
            }
        }
        // The planes that were not looked at may show a little more.
        return missed > NEGLIGIBLE * all
                ? Optional.of(new Outside(grid, Math.min(1.15 * reach, field / 2)))
                : Optional.empty();
    }

    /** The grid of the coarse reconstruction. */
    public Grid whole() {
        return whole;
    }

    /** The outside's part of every value of a scan. */
    public Hyperstack projections(
            Scan scan, double sliceSpacing, Effort effort, boolean mayBeVolume, Progress progress) {
        Problem fine = Problem.of(scan, grid);
        Problem coarse =
                Problem.of(scan, fine.isCone() ? withSlicesFor(fine) : whole).withSliceSpacing(sliceSpacing);
        Progress silent = progress.renamed("Modelling the outside");
        Excerpt excerpt = Excerpt.of(coarse, 8);
        Constraints signs =
                excerpt.isSigned(Noise.deviation(excerpt.frames())) ? Constraints.NONE : Constraints.NOT_NEGATIVE;
        SharpOptions options = new SharpOptions(
                null,
                null,
                null,
                null,
                null,
                false,
                1,
                effort,
                mayBeVolume ? null : Boolean.FALSE,
                null,
                signs,
                ChangeOptions.AUTOMATIC);
        SharpSettings settings =
                SharpTuner.choose(coarse, options, silent.part(0, 0.6)).settings();
        Hyperstack images = new SharpReconstruction(coarse, settings).run(silent.part(0.6, 1));
        return fine.isCone() ? ofCone(images, coarse, fine) : ofPlanes(images, coarse, fine);
    }

    /** The whole's slices are those that the rows pass which look through the grid. */
    private Grid withSlicesFor(Problem fine) {
        Span rows = new ConeSlabs(fine).rowsThrough(new Span(0, grid.slices()));
        Problem wide = new Problem(fine.sinograms(), whole.withSlices(1, 0), fine.projectors());
        Span slices = new ConeSlabs(wide).slicesPassedBy(rows);
        return whole.withSlices(slices.length(), wide.grid().height((slices.from() + slices.to() - 1) / 2.0));
    }

    /** Rows that do not look through the grid are left as they are. */
    private Hyperstack ofCone(Hyperstack images, Problem coarse, Problem fine) {
        Shape shape = fine.sinograms().shape();
        Movie projections = Movie.ofAnySize(shape);
        Span rows = new ConeSlabs(fine).rowsThrough(new Span(0, grid.slices()));
        ConeSlabs cone = new ConeSlabs(coarse);
        int slices = coarse.grid().slices();
        Cut bands = new Cut(rows.length(), Math.max(1, RAYS_AT_ONCE / shape.planeSize()), 0);
        for (int frame = 0; frame < shape.frames(); frame++) {
            List<float[]> volume = IntStream.range(frame * slices, (frame + 1) * slices)
                    .mapToObj(images::plane)
                    .toList();
            List<float[]> inside = volume.stream().map(this::inside).toList();
            for (int band = 0; band < bands.count(); band++) {
                Span some = new Span(
                        rows.from() + bands.span(band).from(),
                        rows.from() + bands.span(band).to());
                Placement placement = cone.placement(frame, some, cone.pile(new Span(0, slices)));
                Projector around = placement.projector(whole);
                Frame all = new Frame(around, around.projectEach(volume)[0]);
                Frame outside = all.with(
                        Vectors.toFloats(all.minus(placement.projector(grid).projectEach(inside)[0])));
                int plane = frame * shape.slices() + some.from();
                for (Frame row : ConeFrames.rows(outside, grid)) {
                    projections.setPlane(plane++, Arrays.copyOf(row.values(), shape.planeSize()));
                }
            }
        }
        return projections;
    }

    private Hyperstack ofPlanes(Hyperstack images, Problem coarse, Problem fine) {
        Shape shape = fine.sinograms().shape();
        Movie projections = Movie.ofAnySize(shape);
        Threads.forEach(shape.steps(), step -> {
            Projector around = coarse.projectors().apply(step);
            Projector within = fine.projectors().apply(step);
            for (int row = 0; row < shape.rows(); row++) {
                int plane = shape.plane(row, step);
                projections.setPlane(
                        plane, Arrays.copyOf(projection(images.plane(plane), around, within), shape.planeSize()));
            }
        });
        return projections;
    }

    /** The projection of an image of the whole, less that of its part in the grid. */
    float[] projection(float[] image, Projector around, Projector within) {
        return Vectors.toFloats(Vectors.minus(
                Vectors.toDoubles(around.project(image)), Vectors.toDoubles(within.project(inside(image)))));
    }

    private float[] inside(float[] image) {
        float[] inside = new float[grid.pixels()];
        double scale = grid.pixel() / whole.pixel();
        double middle = (whole.size() - 1) / 2.0 - scale * (grid.size() - 1) / 2.0;
        double left = middle + (grid.centreX() - whole.centreX()) / whole.pixel();
        double top = middle - (grid.centreY() - whole.centreY()) / whole.pixel();
        for (int row = 0; row < grid.size(); row++) {
            for (int column = 0; column < grid.size(); column++) {
                inside[row * grid.size() + column] =
                        Bilinear.at(image, whole.size(), whole.size(), (float) (left + scale * column), (float)
                                (top + scale * row));
            }
        }
        return inside;
    }
}
