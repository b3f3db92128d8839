package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.deform.DeformationFit;
import dyntomo.projector.Frame;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Placement;
import dyntomo.projector.Problem;
import dyntomo.projector.Steps;
import dyntomo.projector.Turning;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.PerView;
import dyntomo.variational.Constraints;
import java.util.List;
import java.util.stream.IntStream;

/** Tells when an object changes more quickly than its scan can follow. */
final class TimeWarnings {
    /** Left-out views that are missed by so many times the noise show motion that no model has caught. */
    private static final double TOO_FAST = 8;

    /** One frame is tried for motion in steps of at least so many views. */

    private static final int FEWEST_VIEWS = 4;
    private static final int FEWEST_STEPS = 8;
    private static final int MOST_STEPS = 24;

    /** It moves if a deformation leaves less than this share of the error of standing still. */
    private static final double MOVES = 0.7;

    private TimeWarnings() {}

    static void warnIfTooFast(Turning stage, Verdict verdict, Progress progress) {
        if (verdict.excess() > TOO_FAST) {
            progress.warn("The object changes too quickly for a stage that takes " + stage.framesInHalfTurn() + " frames for half a turn: views that were left out are missed by "
                    + Math.round(100 * verdict.error()) + " %, so what moves may be smeared or misplaced. Turn the stage faster, with wider steps between the views, or slow the process.");
        }
    }

    /** For all views as one frame, which are taken to follow each other in time. */
    static void warnIfMoving(Problem problem, Frame frame, Constraints constraints, Progress progress) {
        Placement placement = frame.projector().placement().orElse(null);
        int views = frame.projector().viewCount();
        if (placement == null || views < FEWEST_STEPS * FEWEST_VIEWS) {
            return;
        }
        Geometry timed = placement.geometry().withAngles(new Angles(placement.degrees()))
                .withTimes(new PerView(new double[][] {placement.geometry().times() != null ? placement.times() : IntStream.range(0, views).asDoubleStream().toArray()}));
        Grid grid = problem.grid();
        Frame whole = new Frame(new JosephProjector(timed, 0, grid), frame.values(), frame.weights());
        Judge judge = new Judge(Steps.of(List.of(List.of(whole)), Math.max(FEWEST_VIEWS, views / MOST_STEPS), grid).all());
        if (!judge.canJudge()) {
            return;
        }
        double left = new DeformationFit(judge.kept(), grid, 1, constraints, () -> progress.update("Choosing settings", 1)).errorLeftByMotion(judge.left());
        System.err.println("DBG moving " + left);
        if (left < MOVES) {
            progress.warn("The views disagree as if the object moved while they were taken, so one image of them all is blurred. Cut the scan into frames with "
                    + "Prepare Sinogram (dyntomo prepare split=10). If nothing moved, calibrate the geometry.");
        }
    }
}
