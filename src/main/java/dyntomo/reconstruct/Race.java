package dyntomo.reconstruct;

import dyntomo.projector.HeldOutViews;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Tells when a trial that is being solved has lost against a rival: it is behind, and no longer catching up. */
final class Race implements BooleanSupplier {
    private final Supplier<HeldOutViews.Miss> error;
    private final HeldOutViews.Miss rival;
    private final double needed;
    private final double toCome;
    private double gain = Double.NaN;

    /**
     * Starts a race.
     *
     * @param error of the trial as it is now
     * @param needed the gain over the rival that it must reach
     * @param toCome what it may still gain, over its change since the last look, whichever way that swung
     */
    Race(Supplier<HeldOutViews.Miss> error, HeldOutViews.Miss rival, double needed, double toCome) {
        this.toCome = toCome;
        this.error = error;
        this.rival = rival;
        this.needed = needed;
    }

    @Override
    public boolean getAsBoolean() {
        double last = gain;
        gain = error.get().gainOver(rival);
        return gain + toCome * Math.abs(gain - last) < needed;
    }
}
