package dyntomo.reconstruct;

import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/** What the user gave. Each value that is null is chosen from the data; {@link SharpSettings} explains them. */
public record SharpOptions(
        @Nullable Double spaceWeight,
        @Nullable Double timeWeight,
        @Nullable Double softness,
        @Nullable Boolean motion,
        @Nullable Double motionWindow,
        boolean coupleRows,
        double smoothness,
        Effort effort) {
    /** Everything is chosen from the data. */
    public static final SharpOptions AUTOMATIC =
            new SharpOptions(null, null, null, null, null, false, 1, Effort.NORMAL);

    public SharpOptions {
        Require.within("space_weight", spaceWeight, 1e-20, 1e20);
        Require.within("time_weight", timeWeight, 1e-20, 1e20);
        Require.within("softness", softness, 0, 1e20);
        Require.within("motion_window", motionWindow, 0.5, 200);

        Require.within("smoothness", smoothness, 0.01, 100);
    }
}
