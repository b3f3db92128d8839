package dyntomo.solver;

import org.jspecify.annotations.Nullable;

/**
 * Zero between two limits, either of which may be infinite, and infinite outside them.
 *
 * @param support if there is one, an entry must be 0 wherever this is
 */
public record Bounds(float least, float most, float @Nullable [] support) implements Penalty {
    public static final Bounds NONE = new Bounds(Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);
    public static final Bounds NOT_NEGATIVE = new Bounds(0, Float.POSITIVE_INFINITY);

    public Bounds {
        if (!(least <= most)) {
            throw new IllegalArgumentException("Nothing lies from " + least + " to " + most);
        }
    }

    public Bounds(float least, float most) {
        this(least, most, null);
    }

    @Override
    public double value(float[][] channels) {
        for (float[] channel : channels) {
            for (int i = 0; i < channel.length; i++) {
                if (channel[i] < least || channel[i] > most || (channel[i] != 0 && isEmptyAt(i))) {
                    return Double.POSITIVE_INFINITY;
                }
            }
        }
        return 0;
    }

    @Override
    public double steepness() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void step(float[][] channels, float[][] duals, DualStep sigma) {
        float step = sigma.uniform();
        for (int channel = 0; channel < channels.length; channel++) {
            float[] dual = duals[channel];
            for (int i = 0; i < dual.length; i++) {
                float free = dual[i] + step * channels[channel][i];
                dual[i] = DualStep.relaxed(
                        dual[i], isEmptyAt(i) ? free : free - Math.max(step * least, Math.min(step * most, free)));
            }
        }
    }

    Bounds and(Bounds other) {
        float[] both = support == null ? other.support : support.clone();
        for (int i = 0; support != null && both != null && i < both.length; i++) {
            both[i] = other.isEmptyAt(i) ? 0 : both[i];
        }
        return new Bounds(Math.max(least, other.least), Math.min(most, other.most), both);
    }

    void clamp(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(least, Math.min(most, values[i]));
        }
        for (int i = 0; support != null && i < values.length; i++) {
            values[i] = support[i] == 0 ? 0 : values[i];
        }
    }

    private boolean isEmptyAt(int entry) {
        return support != null && support[entry] == 0;
    }
}
