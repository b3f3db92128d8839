package dyntomo.solver;

/** Zero between two limits, either of which may be infinite, and infinite outside them. */
public record Bounds(float least, float most) implements Penalty {
    public static final Bounds NONE = new Bounds(Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY);
    public static final Bounds NOT_NEGATIVE = new Bounds(0, Float.POSITIVE_INFINITY);

    public Bounds {
        if (!(least <= most)) {
            throw new IllegalArgumentException("Nothing lies from " + least + " to " + most);
        }
    }

    @Override
    public double value(float[][] channels) {
        for (float[] channel : channels) {
            for (float entry : channel) {
                if (entry < least || entry > most) {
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
                dual[i] = DualStep.relaxed(dual[i], free - Math.max(step * least, Math.min(step * most, free)));
            }
        }
    }

    Bounds and(Bounds other) {
        return new Bounds(Math.max(least, other.least), Math.min(most, other.most));
    }

    void clamp(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(least, Math.min(most, values[i]));
        }
    }
}
