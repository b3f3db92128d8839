package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;

/** The estimators that users choose between. */
public enum FlowMethod {
    QUICK,
    MMGKS,
    LARGE_DISPLACEMENT,
    ROBUST;

    /** The flow from one step of a row's sequence to the next. */
    Flow after(Hyperstack series, int plane, Progress progress) {
        Shape shape = series.shape();
        FlowEstimator estimator =
                switch (this) {
                    case QUICK -> new QuickFlow(progress);
                    case MMGKS -> new MmgksFlow(progress);
                    case LARGE_DISPLACEMENT -> new LargeDisplacementFlow(progress);
                    case ROBUST -> new RobustFlow(progress);
                };
        return estimator.between(series.plane(plane), series.plane(plane + shape.rows()), shape.width());
    }
}
