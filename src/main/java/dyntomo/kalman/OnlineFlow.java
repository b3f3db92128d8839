package dyntomo.kalman;

import dyntomo.motion.FlowEstimator;
import dyntomo.motion.LargeDisplacementFlow;
import dyntomo.motion.Warp;

/**
 * The online scheme of Hakkarainen et al. (see {@link KalmanFilter}): the large-displacement flow between the last two
 * estimates is taken to go on, and predicts the next frame.
 */
final class OnlineFlow {
    private OnlineFlow() {}

    /** A sweep of one row that predicts with flow from a frame on, counted from 1. It can only filter. */
    static Sweep predicting(Sweep sweep, int firstFrame) {
        StateModel model = sweep.model();
        int size = sweep.problem().grid().size();
        FlowEstimator estimator = new LargeDisplacementFlow();
        return sweep.with(model.with(
                frame -> frame + 1 < firstFrame
                        ? model.transitions().apply(frame)
                        : StateModel.transition(
                                model.settings(),
                                model.basis(),
                                Warp.estimated(
                                        estimator, sweep.result(0, frame - 2), sweep.result(0, frame - 1), size)),
                model.noises()));
    }
}
