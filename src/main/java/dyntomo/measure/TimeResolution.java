package dyntomo.measure;

import dyntomo.scan.Angles;
import java.util.function.IntPredicate;

/**
 * How quick a change a schedule can show, with no help from a model of the motion.
 *
 * @param frames the fewest in a row that always see the object from all sides, or 0 if not even all of them do
 */
public record TimeResolution(int frames) {
    /** Directions with no wider gap, in degrees, see an object from all sides. */
    private static final double WIDEST_GAP = 45;

    public static TimeResolution of(Angles angles) {
        IntPredicate suffices = run -> AngularCoverage.of(angles, run).largestGap() <= WIDEST_GAP + 1e-6;
        if (!suffices.test(angles.rows())) {
            return new TimeResolution(0);
        }
        int enough = 1;
        while (!suffices.test(enough)) {
            enough = Math.min(2 * enough, angles.rows());
        }
        for (int tooFew = enough / 2; enough - tooFew > 1; ) {
            int middle = (tooFew + enough) / 2;
            if (suffices.test(middle)) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        return new TimeResolution(enough);
    }

    /** One sentence for whoever plans the experiment. */
    public String sentence() {
        return switch (frames) {
            case 0 ->
                "These angles never see the object from all sides, so some edges will be missing however "
                        + "slowly it changes.";
            case 1 -> "Every frame sees the object from all sides, so changes from one frame to the next can be shown.";
            default ->
                "It takes " + frames
                        + " frames to see the object from all sides, so only a smooth deformation can be "
                        + "followed more quickly than that.";
        };
    }
}
