package dyntomo.reconstruct;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.parts.Cut;
import dyntomo.parts.Span;
import dyntomo.parts.Tiling;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Shape;
import dyntomo.variational.Coupling;
import dyntomo.variational.Sequence;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the sharp reconstruction is cut into overlapping slabs of rows and windows of frames. A part has about a fixed
 * number of pixels, whatever the memory, so that the result does not depend on the machine.
 */
final class Slabs {
    private static final int PIXELS_IN_WINDOW = 3 << 20;
    private static final int VOXELS_IN_SLAB = 8 << 20;
    private static final int PLANES_IN_SLAB = 768;

    private static final int VOXELS_IN_IMAGE = 2 << 20;

    /** One deformation carries its image through at most so many steps of time. */
    private static final int DEFORMED_STEPS = 48;

    private static final int TIED_ROWS = 8;
    private static final int TIED_ROWS_SHARED = 2;

    private static final int FEWEST_SLICES = 12;
    private static final int MOST_SLICES_SHARED = 8;
    /** A volume's slab is made tall before its window is made long. */
    private static final int USUAL_SLICES = 32;

    /** A wide cone's slab may be as tall as this, whatever its voxels. */
    private static final int CONE_SLICES = 72;

    private static final int BYTES_PER_RAY = 40;

    private Slabs() {}

    /** Whether the slices are the sequence of the problem, and yet to be solved as one volume that stands still. */
    static boolean isStill(Problem problem, Coupling.Kind kind) {
        return kind == Coupling.Kind.VOLUME && problem.resultShape().frames() == 1;
    }

    /** The parts under a model of change. Their windows count its steps of time, of which a frame may be a part. */
    static Tiling of(Problem problem, Coupling.Kind kind, Change change) {
        Tiling plain = of(problem, kind);
        Shape shape = plain.shape();
        if (isStill(problem, kind)
                || (!change.model().hasOneImage() && !change.model().hasKnots() && change.stepViews() == 0)) {
            return plain;
        }
        Cut rows = kind == Coupling.Kind.VOLUME && change.model().hasOneImage()
                ? slices(problem, VOXELS_IN_IMAGE / shape.planeSize())
                : plain.rows();
        int steps = change.model() == Model.DEFORMATION
                ? DEFORMED_STEPS
                : Math.min(plain.steps().longest(), change.model().hasKnots() ? DEFORMED_STEPS : Integer.MAX_VALUE);
        int frames = Math.max(4, framesIn(problem, change.stepViews(), steps));
        return new Tiling(
                shape,
                rows,
                change.model() == Model.STILL ? Cut.whole(shape.steps()) : new Cut(shape.steps(), frames, frames / 4));
    }

    /** The slices that are solved for together where a volume is one image. */
    static int slicesInImage(Problem problem) {
        Span first = slices(problem, VOXELS_IN_IMAGE / problem.grid().pixels()).span(0);
        return (problem.isCone() ? new ConeSlabs(problem).solvedFor(first) : first).length();
    }

    /** The frames that hold so many steps of so many views, or of a frame each for 0. */
    static int framesIn(Problem problem, int stepViews, int steps) {
        return stepViews == 0
                ? steps
                : (int) Math.min(
                        Shape.MOST_PLANES,
                        Math.ceil((double) steps
                                * stepViews
                                / problem.sinograms().shape().height()));
    }

    static Tiling of(Problem problem, Coupling.Kind kind) {
        Shape shape = problem.resultShape();
        int pixels = shape.planeSize();
        int planes = Math.min(PLANES_IN_SLAB, VOXELS_IN_SLAB / pixels);
        if (isStill(problem, kind)) {
            return new Tiling(shape, Cut.whole(1), slices(problem, planes));
        }
        if (kind == Coupling.Kind.VOLUME) {
            int frames = Numbers.clamp(planes / Math.min(USUAL_SLICES, shape.rows()), 12, 128);
            return new Tiling(
                    shape,
                    slices(problem, planes / Math.min(frames, shape.steps())),
                    new Cut(shape.steps(), frames, frames / 4));
        }
        Cut rows = kind == Coupling.Kind.TIED
                ? new Cut(shape.rows(), TIED_ROWS, TIED_ROWS_SHARED)
                : new Cut(shape.rows(), 1, 0);
        int frames = Numbers.clamp(PIXELS_IN_WINDOW / pixels / Math.min(rows.longest(), shape.rows()), 24, 128);
        return new Tiling(shape, rows, new Cut(shape.steps(), frames, frames / 4));
    }

    /** What the largest part takes. */
    static double bytes(Problem problem, Coupling.Kind kind) {
        Tiling tiling = of(problem, kind);
        boolean still = isStill(problem, kind);
        Cut slabs = still ? tiling.steps() : tiling.rows();
        int frames = still ? 1 : Math.min(problem.frames(), tiling.steps().longest());
        return IntStream.range(0, problem.isCone() ? slabs.count() : 1)
                .mapToObj(slab ->
                        problem.isCone() ? slabs.span(slab) : new Span(0, Math.min(slabs.length(), slabs.longest())))
                .mapToDouble(slices -> bytes(problem, kind, slices, frames, frames))
                .max()
                .orElseThrow();
    }

    /** What some slices take, with the rays of so many frames and so many images. */
    static double bytes(Problem problem, Coupling.Kind kind, Span slices, int frames, int images) {
        if (!problem.isCone()) {
            return bytes(problem, kind, slices.length() * images);
        }
        ConeSlabs cone = new ConeSlabs(problem);
        return bytes(problem, kind, cone.solvedFor(slices).length() * images)
                + BYTES_PER_RAY * cone.rays(cone.rowsThrough(slices)) * frames;
    }

    static double bytes(Problem problem, Coupling.Kind kind, int planes) {
        return (double) (kind == Coupling.Kind.VOLUME ? Sequence.BYTES_PER_VOXEL : Sequence.BYTES_PER_PIXEL)
                * problem.grid().pixels()
                * planes;
    }

    /** The planes of a part, frame by frame and slice by slice. */
    static List<List<Frame>> frames(Problem part, boolean still) {
        List<Integer> rows = IntStream.range(0, part.rows()).boxed().toList();
        return still ? List.of(part.everyPlane()) : Threads.map(part.frames(), frame -> part.frame(rows, frame));
    }

    static Coupling coupling(Problem problem, Coupling.Kind kind) {
        return new Coupling(
                kind,
                problem.sliceSpacing() > 0
                        ? problem.sliceSpacing() / problem.grid().pixel()
                        : 1);
    }

    private static Cut slices(Problem problem, int room) {
        int count = problem.resultShape().slices();
        // A slab of a cone is not made much thinner than the further slices that it needs.
        int fewest = problem.isCone()
                ? Math.min(2 * new ConeSlabs(problem).solvedFor(new Span(0, 1)).length(), CONE_SLICES)
                : 0;
        return slices(count, Math.max(fewest, room));
    }

    static Cut slices(int count, int room) {
        int longest = Math.max(FEWEST_SLICES, room);
        return new Cut(count, longest, Math.min(MOST_SLICES_SHARED, longest / 3));
    }
}
