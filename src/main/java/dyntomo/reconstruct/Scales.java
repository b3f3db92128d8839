package dyntomo.reconstruct;

import dyntomo.base.Numbers;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Noise;
import dyntomo.projector.Projector;
import dyntomo.projector.Steps;

/**
 * The sizes that make settings dimensionless, so that the units of length and of the values do not matter.
 *
 * @param level a typical attenuation
 * @param noise the standard deviation of a measurement
 * @param weight the standard deviation of the noise after back projection, which a penalty has to withstand
 */
record Scales(double level, double noise, double weight) {
    /** The strongest weight in time while the motion is still being found, over the {@link #weight}. */
    static final double EARLY_TIE = 1.5;

    /** Even a perfect scan differs from its pixel model by about this share of the signal. */
    private static final double LEAST_NOISE = 0.003;

    /** About so many of a cone's rays stand for all. */
    private static final int RAYS_OF_CONE = 20_000;

    static Scales of(Excerpt excerpt) {
        double noise = Math.max(Noise.deviation(excerpt.frames()), LEAST_NOISE * excerpt.signal());
        Frame first = excerpt.frames().get(0);
        Projector projector = first.projector();
        double[] squares = new double[1];
        int skip = projector.slices() == 1 ? 1 : projector.rayCount() / RAYS_OF_CONE | 1;
        for (int ray = 0; ray < projector.rayCount(); ray += skip) {
            double worth = skip * (first.isMeasured(ray) ? first.weight(ray) : 1);
            projector.trace(ray, (pixel, length) -> squares[0] += worth * length * length);
        }
        return new Scales(excerpt.level(), noise, noise * Math.sqrt(squares[0] / projector.pixelCount()));
    }

    /** Of the first slice. */
    static Scales of(Steps steps) {
        return of(
                new Excerpt(0, 0, steps.all().stream().map(step -> step.get(0)).toList()));
    }

    /** The window for motion that a search starts from. */
    static double motionWindow(int size) {
        return Numbers.rounded(Math.max(2, size / 32.0));
    }
}
