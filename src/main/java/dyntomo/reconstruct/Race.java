package dyntomo.reconstruct;

import dyntomo.projector.HeldOutViews;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Tells when a trial that is being solved has lost against a rival: it is behind, and no longer catching up. */
final class Race implements BooleanSupplier {
    /** The error swings at first. What is still to be gained is at most so many times the change since the last look. */
    private static final double TO_COME = 1.5;

    private final Supplier<HeldOutViews.Miss> error;
    private final HeldOutViews.Miss rival;
    private final double needed;
    private double gain = Double.NaN;

    /** Takes the trial's error as it is now, and the gain over the rival that it must reach. */
    Race(Supplier<HeldOutViews.Miss> error, HeldOutViews.Miss rival, double needed) {
        this.error = error;
        this.rival = rival;
        this.needed = needed;
    }

    @Override
    public boolean getAsBoolean() {
        double last = gain;
        gain = error.get().gainOver(rival);
        return gain + TO_COME * Math.abs(gain - last) < needed;
    }
}
