package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/**
 * What the user gave. Each value that is null is chosen from the data; {@link KalmanSettings} explains them.
 */
public record KalmanOptions(
        @Nullable Integer rank,
        @Nullable Prior prior,
        @Nullable Double sigma,
        @Nullable Double length,
        @Nullable Double modelNoise,
        @Nullable Double noise,
        @Nullable Boolean nonnegative,
        @Nullable Boolean clipResult,
        double ridge,
        Start start) {
    /** Everything is chosen from the data. */
    public static final KalmanOptions AUTOMATIC = ofRank(null);

    public KalmanOptions {
        Require.within("rank", rank, 1, Integer.MAX_VALUE);
        Require.within("sigma", sigma, 1e-30, 1e30);
        Require.within("length", length, 1e-3, 1e6);
        Require.within("model_noise", modelNoise, 1e-30, 1e30);
        Require.within("noise", noise, 1e-30, 1e30);
        Require.notNegative("ridge", ridge);
        if (prior == Prior.POWER_LAW && length != null) {
            throw new BadInputException(
                    "prior=power-law has no length. Leave length out, or give prior=gaussian or prior=matern.");
        }
    }

    /** Everything but the rank is chosen from the data. */
    public static KalmanOptions ofRank(@Nullable Integer rank) {
        return new KalmanOptions(rank, null, null, null, null, null, null, null, 0, new Start.FromPrior());
    }

    /** Whether nothing is left to search for. */
    public boolean isComplete() {
        return rank != null
                && sigma != null
                && modelNoise != null
                && noise != null
                && nonnegative != null
                && (length != null || prior == Prior.POWER_LAW);
    }
}
