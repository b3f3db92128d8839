package dyntomo.kalman;

import dyntomo.base.Require;
import dyntomo.scan.Hyperstack;
import org.jspecify.annotations.Nullable;

/** Where the filter's first frame comes from. */
public sealed interface Start {
    /** The first frame is the reduced Bayes estimate. */
    record FromPrior() implements Start {}

    /**
     * The first frame is the reduced Tikhonov estimate, with the prior's covariance.
     *
     * @param gamma the weight on the image's norm; left out, it is chosen
     */
    record FromTikhonov(@Nullable Double gamma) implements Start {
        public FromTikhonov {
            Require.positive("gamma", gamma);
        }
    }

    /** The prior's mean is the first frame of an earlier run of the smoother. */
    record FromSmoother() implements Start {}

    /** The prior's mean is an image, with one plane or one for each detector row. */
    record FromImage(Hyperstack image) implements Start {}
}
