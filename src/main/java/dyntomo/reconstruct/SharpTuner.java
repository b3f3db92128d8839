package dyntomo.reconstruct;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.parts.Part;
import dyntomo.parts.Span;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Problem;
import dyntomo.scan.Shape;
import dyntomo.variational.Coupling;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** Chooses the settings that were left out: by a {@link Search} on one row, and then by one on a slab as a volume. */
public final class SharpTuner {
    /**
     * Images are best at a larger weight in space than their projections are: a ray averages the streaks away, but adds
     * up the loss of contrast. The factor was about this on every phantom tried, and the optimum is flat.
     */
    private static final double IMAGE_OVER_VIEWS = 2;

    /** The robust term that is tried sets in at so many deviations of the noise. */
    private static final double OUTLIER = 2;

    /** A volume costs more time and memory than its planes, so it must lower their error by this share. */
    private static final double VOLUME_GAIN = 0.01;

    /** Slices that are more pixel widths apart have too little in common to be tried as a volume. */
    private static final double WIDEST_SPACING = 8;

    /** The slab on which a volume is tried has about so many voxels, within these numbers of slices and frames. */
    private static final int VOXELS_TRIED = 800_000;

    private static final int FEWEST_SLICES = 6;
    private static final int MOST_SLICES = 24;
    private static final int MOST_FRAMES = 12;

    private final Problem problem;
    private final SharpOptions given;
    private final Excerpt excerpt;
    private final Scales scales;
    private final Progress progress;

    /**
     * The settings, and how far to trust them.
     *
     * @param heldOutError the relative error on the views left out, noise included; absent if none were
     */
    public record Choice(SharpSettings settings, OptionalDouble heldOutError) {}

    private SharpTuner(Problem problem, SharpOptions given, Progress progress) {
        this.problem = problem;
        this.given = given;
        this.progress = progress;
        excerpt = Excerpt.of(
                problem,
                given.effort()
                        .excerptFrames(
                                problem.grid().pixels(),
                                problem.sinograms().shape().height()));
        scales = Scales.of(excerpt);
    }

    public static Choice choose(Problem problem, SharpOptions given, Progress progress) {
        return new SharpTuner(problem, given, progress).choose();
    }

    private Choice choose() {
        given.constraints().requireFits(problem.grid());
        if (given.constraints().nonnegative()) {
            excerpt.warnIfSigned(progress);
        }
        int frames = excerpt.frames().size();
        boolean sliced = problem.resultShape().slices() > 1 && problem.sliceSpacing() > 0;
        boolean complete = given.isComplete(problem.resultShape().frames() > 1 || (frames > 1 && !isAsked()));
        // With every setting given and no word of a volume, the settings are those of planes.
        boolean wanted = isAsked() || (given.volume() == null && given.coupleRows() && !complete);
        boolean volume = wanted && sliced;
        if (isAsked() && !sliced && problem.resultShape().slices() > 1) {
            throw new BadInputException("volume=true needs the rows of one detector, but each slice of this scan has "
                    + "angles of its own. Leave it out.");
        }
        Coupling.Kind plain = given.coupleRows() ? Coupling.Kind.TIED : Coupling.Kind.NONE;
        Memory.require(Slabs.bytes(problem, volume ? Coupling.Kind.VOLUME : plain), "size");

        double window = Objects.requireNonNullElse(
                given.motionWindow(), Scales.motionWindow(problem.grid().size()));
        Weights guess = new Weights(
                Objects.requireNonNullElse(given.spaceWeight(), 0.35 * scales.weight()),
                Objects.requireNonNullElse(given.timeWeight(), scales.weight()),
                Objects.requireNonNullElse(given.softness(), 0.0),
                Objects.requireNonNullElse(given.robust(), 0.0));
        Judge row = new Judge(excerpt.frames().stream().map(List::of).toList());
        if (complete || !row.canJudge()) {
            boolean moves = frames > 1 && Objects.equals(given.motion(), true);
            return new Choice(settings(guess, moves ? window : 0, volume), OptionalDouble.empty());
        }
        // The best still trial, the best moving one and the current one are alive at once.
        Memory.require(2 * Slabs.bytes(problem, Coupling.Kind.NONE, frames), "size or effort");
        boolean tryVolume = volume || (sliced && given.volume() == null && mayTryVolume());
        Search.Found planes = new Search(row, given, guess, progress.part(0, tryVolume ? 0.1 : 1))
                .best(
                        new Sequence(problem.grid().size(), row.kept(), Coupling.NONE, given.constraints()),
                        window,
                        softness(),
                        OUTLIER * scales.noise());
        Optional<Search.Found> solid = tryVolume ? asVolume(planes, window, volume) : Optional.empty();
        Search.Found best = solid.orElse(planes);
        return new Choice(
                settings(best.weights().scaled(IMAGE_OVER_VIEWS, 1), best.window(), solid.isPresent()),
                OptionalDouble.of(best.error().relative()));
    }

    private boolean isAsked() {
        return Objects.equals(given.volume(), true);
    }

    private boolean mayTryVolume() {
        if (problem.sliceSpacing() > WIDEST_SPACING * problem.grid().pixel()) {
            return false;
        }
        double bytes = Math.max(Slabs.bytes(problem, Coupling.Kind.VOLUME), trialBytes());
        if (!Memory.fits(bytes)) {
            progress.warn("The rows are solved one by one. As a volume they may come out better, but that needs about "
                    + (long) Math.ceil(1.25 * bytes / (1 << 20)) + " MB: " + Memory.MORE
                    + ", or give couple_rows=false.");
            return false;
        }
        return true;
    }

    /** The best settings for a volume, if it is wanted anyway or clearly beats the same slab as planes. */
    private Optional<Search.Found> asVolume(Search.Found planes, double window, boolean wanted) {
        Memory.require(trialBytes(), "size");
        int size = problem.grid().size();
        boolean still = Slabs.isStill(problem, Coupling.Kind.VOLUME);
        Judge slab = new Judge(Slabs.frames(slab().of(problem), still));
        if (!slab.canJudge()) {
            return Optional.of(planes).filter(found -> wanted);
        }
        Weights guess = planes.weights().withSoftness(Objects.requireNonNullElse(given.softness(), 0.0));
        Search.Found volume = new Search(slab, given, guess, progress.part(0.1, 0.85))
                .best(
                        new Sequence(
                                size, slab.kept(), Slabs.coupling(problem, Coupling.Kind.VOLUME), given.constraints()),
                        planes.window() > 0 ? planes.window() : window,
                        softness(),
                        0);
        if (wanted) {
            return Optional.of(volume);
        }
        Sequence apart = still
                ? Sequence.ofPlanes(size, slab.kept().get(0), given.constraints())
                : new Sequence(size, slab.kept(), Coupling.NONE, given.constraints());
        Search.Found rival =
                new Search(slab, given, planes.weights(), progress.part(0.85, 1)).ofGuess(apart, planes.window());
        return Optional.of(volume).filter(found -> found.error().beats(rival.error(), VOLUME_GAIN));
    }

    /** The slices and frames around the excerpt. */
    private Part slab() {
        Shape shape = problem.resultShape();
        int length = excerpt.frames().size();
        int frames = Math.min(shape.frames(), Math.min(MOST_FRAMES, length));
        int slices = Numbers.clamp(VOXELS_TRIED / shape.planeSize() / frames, FEWEST_SLICES, MOST_SLICES);
        int middle = excerpt.firstFrame() + length / 2;
        return shape.frames() == 1
                ? new Part(new Span(0, 1), around(middle, slices, shape.slices()))
                : new Part(around(excerpt.row(), slices, shape.slices()), around(middle, frames, shape.frames()));
    }

    private double trialBytes() {
        return 2
                * Slabs.bytes(
                        problem,
                        Coupling.Kind.VOLUME,
                        slab().shapeIn(problem.resultShape()).planes());
    }

    private static Span around(int middle, int wanted, int total) {
        int length = Math.min(wanted, total);
        int first = Numbers.clamp(middle - length / 2, 0, total - length);
        return new Span(first, first + length);
    }

    private double softness() {
        return 0.08 * scales.level();
    }

    private SharpSettings settings(Weights weights, double window, boolean volume) {
        return new SharpSettings(
                new Weights(
                        Objects.requireNonNullElse(given.spaceWeight(), Numbers.rounded(weights.space())),
                        Objects.requireNonNullElse(given.timeWeight(), Numbers.rounded(weights.time())),
                        Objects.requireNonNullElse(given.softness(), Numbers.rounded(weights.softness())),
                        Objects.requireNonNullElse(given.robust(), Numbers.rounded(weights.robust()))),
                window > 0,
                Objects.requireNonNullElse(given.motionWindow(), Numbers.rounded(window)),
                given.coupleRows() || volume,
                given.smoothness(),
                given.effort(),
                volume,
                given.constraints());
    }
}
