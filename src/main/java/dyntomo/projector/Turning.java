package dyntomo.projector;

import dyntomo.base.Progress;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Frames of a stage that turns on and on, so that each view has a near twin beside it.
 *
 * @param step the usual degrees from one view to the next
 * @param views the usual number in a frame
 */
public record Turning(double step, int views) {
    /** Views that are more degrees apart tell little of each other. */
    private static final double TWINS = 12;

    /** A frame that covers fewer degrees cannot show the object by itself. */
    private static final double NARROW = 120;

    /** A step of time covers about so many degrees. */
    private static final double STEP = 30;

    private static final int FRAMES_SAMPLED = 64;

    /** Gives nothing for one frame, or for views that are far apart or are taken at once from all sides. */
    public static Optional<Turning> of(List<Frame> frames) {
        List<Placement> placements = frames.stream()
                .limit(FRAMES_SAMPLED)
                .flatMap(frame -> frame.projector().placement().stream())
                .toList();
        double[] degrees = placements.stream()
                .flatMapToDouble(each -> Arrays.stream(each.degrees()))
                .toArray();
        if (placements.size() < 2 || degrees.length < 2) {
            return Optional.empty();
        }
        double[] steps = IntStream.range(1, degrees.length)
                .mapToDouble(view -> Math.abs(Math.IEEEremainder(degrees[view] - degrees[view - 1], 360)))
                .sorted()
                .toArray();
        Turning turning = new Turning(steps[steps.length / 2], placements.get(0).degrees().length);
        boolean timed = placements.get(0).geometry().times() != null;
        double[] second = placements.get(1).degrees();
        // Frames that all have the same wedge are no turn.
        boolean goesOn = timed
                || (second.length > 0
                        && Math.abs(Math.IEEEremainder(second[0] - degrees[0], 360)) > turning.span() / 2);
        return goesOn && turning.step > 0 && turning.step <= TWINS && (timed || turning.isNarrow())
                ? Optional.of(turning)
                : Optional.empty();
    }

    /** The degrees that a frame covers. */
    public double span() {
        return step * views;
    }

    public boolean isNarrow() {
        return span() < NARROW;
    }

    /** The views in a step of time, or 0 if a frame serves as one. More would blur, and fewer tell nothing more. */
    public int viewsInStep(int frames) {
        double wanted = Math.min(STEP, span() * frames / 6);
        return span() > wanted / 1.6 && span() < 1.5 * STEP ? 0 : (int) Math.max(1, Math.round(wanted / step));
    }

    /** The frames in which the object is seen from all sides. */
    public int framesInHalfTurn() {
        return (int) Math.min(Shape.MOST_PLANES, Math.ceil(180 / span() - 1e-6));
    }

    /** For a method that takes each run of so many frames for a moment of its own. */
    public static void warnIfNarrow(List<Frame> frames, int pooled, Progress progress) {
        of(frames)
                .filter(turning -> pooled * turning.span() < NARROW)
                .ifPresent(turning -> progress.warn("The stage turns only " + Math.round(pooled * turning.span())
                        + " degrees for each image, so this method can show motion that is not there, and nothing "
                        + "quicker than half a turn, " + turning.framesInHalfTurn()
                        + " frames, is sure. Dynamic Reconstruction (dyntomo reconstruct) tests for that."));
    }
}
