package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;

/** The estimators that users choose between. */
public enum FlowMethod {
    QUICK,
    MMGKS,
    LARGE_DISPLACEMENT;

    /** The flow from one step of a row's sequence to the next. */
    Flow after(Hyperstack series, int plane, Progress progress) {
        Shape shape = series.shape();
        return between(ImagePair.of(series.plane(plane), series.plane(plane + shape.rows()), shape.width()), progress);
    }

    Flow between(ImagePair pair, Progress progress) {
        return switch (this) {
            case QUICK -> new QuickFlow(progress).between(pair);
            case MMGKS -> new MmgksFlow(progress).between(pair);
            case LARGE_DISPLACEMENT -> new LargeDisplacementFlow(progress).between(pair);
        };
    }
}
