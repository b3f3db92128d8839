package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;

/** The estimators that users choose between. */
public enum FlowMethod {
    MMGKS,
    LARGE_DISPLACEMENT;

    /** The flow from one step of a row's sequence to the next. */
    Flow after(Hyperstack series, int plane, Progress progress) {
        Shape shape = series.shape();
        return estimator(progress).between(series.plane(plane), series.plane(plane + shape.rows()), shape.width());
    }

    FlowEstimator estimator(Progress progress) {
        return switch (this) {
            case MMGKS -> new MmgksFlow(progress);
            case LARGE_DISPLACEMENT -> new LargeDisplacementFlow(progress);
        };
    }
}
