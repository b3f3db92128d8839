package dyntomo.motion;

import dyntomo.base.Progress;
import java.util.List;

/**
 * Sums the brightness equations over cells of 4 x 4 pixels, and solves for a smooth flow on the cells alone, from
 * coarse to fine. It joins a local window to a global penalty, as in A. Bruhn, J. Weickert and C. Schnoerr,
 * "Lucas/Kanade meets Horn/Schunck" (2005). Each level's pixels are visited once or twice, and the solver has a
 * sixteenth of the unknowns.
 */
final class QuickFlow implements FlowEstimator {
    /** The finest level starts close to its answer, and holds three quarters of all pixels. */
    private static final int FINE_WARPS = 1;

    private static final int COARSE_WARPS = 3;
    private static final int SWEEPS = 8;

    /** The smoothness grows from a floor with the mean size of the change that the flow leaves unexplained. */
    private static final double LEAST_SMOOTHNESS = 0.07;

    private static final double SMOOTHNESS_PER_MISFIT = 0.5;

    /** Below these, a change in pixels and a step between cells in pixels are penalised as squares. */
    private static final float ROUNDING = 0.1f;

    private static final float GRADIENT_ROUNDING = 0.2f;

    /** The linear equations are not believed beyond so many pixels from the flow about which they were posed. */
    private static final float LONGEST_STEP = 1.5f;

    private final Progress progress;

    QuickFlow(Progress progress) {
        this.progress = progress;
    }

    @Override
    public Flow between(float[] before, float[] after, int width) {
        return between(ImagePair.of(before, after, width));
    }

    Flow between(ImagePair pair) {
        List<ImagePair> levels = pair.pyramid(0.5);
        Flow flow = Flow.still(1, 1);
        for (int index = 0; index < levels.size(); index++) {
            ImagePair level = levels.get(index);
            double share = (double) level.before().length / pair.before().length;
            progress.update("Estimating motion", share / 2);
            Cells cells = new Cells(level);
            flow = flow.resized(cells.across(), cells.down());
            for (int warp = 0; warp < (index > 0 && index == levels.size() - 1 ? FINE_WARPS : COARSE_WARPS); warp++) {
                refine(flow, cells, share);
            }
        }
        return flow.resized(pair.width(), pair.height());
    }

    private static void refine(Flow flow, Cells cells, double share) {
        Cells.Sums sums = cells.sums(flow);
        FlowEquations equations = new FlowEquations(flow);
        double misfit = 0;
        for (int cell = 0; cell < flow.right().length; cell++) {
            float square = sums.squares()[cell];
            misfit += Math.sqrt(square);
            float weight = 1 / (float) Math.sqrt(square + ROUNDING * ROUNDING);
            equations.demandStep(
                    cell,
                    weight * sums.xx()[cell],
                    weight * sums.xy()[cell],
                    weight * sums.yy()[cell],
                    weight * sums.x()[cell],
                    weight * sums.y()[cell]);
        }
        double smoothness = LEAST_SMOOTHNESS + SMOOTHNESS_PER_MISFIT * Math.sqrt(share) * misfit / flow.right().length;
        equations.smooth((float) (Cells.SIDE * smoothness), GRADIENT_ROUNDING / Cells.SIDE);
        float[] right = flow.right().clone();
        float[] down = flow.down().clone();
        equations.relax(SWEEPS);
        FlowEquations.keepNear(right, flow.right(), LONGEST_STEP / cells.wide());
        FlowEquations.keepNear(down, flow.down(), LONGEST_STEP / cells.high());
    }
}
