package dyntomo.projector;

import dyntomo.base.Numbers;
import java.util.Arrays;

/**
 * Joins neighbouring rays of each view. A joined ray is the weighted sum of its measured parts over the root of
 * their weights, so it has the noise of a ray that weighs 1.
 */
public final class BinnedProjector implements Projector {
    private final Projector fine;
    private final int factor;
    private final int fineBins;
    private final int bins;

    /** What each fine ray counts in its joined ray. */
    private final float[] shares;

    private BinnedProjector(Frame frame, int factor) {
        fine = frame.projector();
        this.factor = factor;
        fineBins = fine.rayCount() / fine.viewCount();
        bins = Numbers.partsOf(fineBins, factor);
        double[] totals = new double[rayCount()];
        shares = new float[fine.rayCount()];
        for (int ray = 0; ray < shares.length; ray++) {
            totals[joined(ray)] += frame.weight(ray);
        }
        for (int ray = 0; ray < shares.length; ray++) {
            shares[ray] = frame.isMeasured(ray) ? (float) (frame.weight(ray) / Math.sqrt(totals[joined(ray)])) : 0;
        }
    }

    /** The frame with so many rays joined into each, all of which weigh the same. */
    public static Frame of(Frame frame, int factor) {
        if (factor == 1 && frame.weights() == null) {
            return frame;
        }
        BinnedProjector projector = new BinnedProjector(frame, factor);
        float[] values = new float[projector.rayCount()];
        projector.join(frame.values(), values, Float.NaN);
        return new Frame(projector, values);
    }

    @Override
    public int pixelCount() {
        return fine.pixelCount();
    }

    @Override
    public int rayCount() {
        return bins * fine.viewCount();
    }

    @Override
    public int viewCount() {
        return fine.viewCount();
    }

    @Override
    public void project(float[] image, float[] rays) {
        join(fine.project(image), rays, 0);
    }

    @Override
    public void backProject(float[] rays, float[] image) {
        float[] spread = new float[shares.length];
        for (int ray = 0; ray < spread.length; ray++) {
            spread[ray] = shares[ray] * rays[joined(ray)];
        }
        fine.backProject(spread, image);
    }

    @Override
    public void trace(int ray, Entries entries) {
        int first = ray % bins * factor;
        for (int bin = first; bin < Math.min(fineBins, first + factor); bin++) {
            int part = ray / bins * fineBins + bin;
            double share = shares[part];
            fine.trace(part, (pixel, weight) -> entries.add(pixel, share * weight));
        }
    }

    private int joined(int ray) {
        return ray / fineBins * bins + ray % fineBins / factor;
    }

    private void join(float[] values, float[] sums, float unmeasured) {
        Arrays.fill(sums, 0, rayCount(), Float.NaN);
        for (int ray = 0; ray < shares.length; ray++) {
            int target = joined(ray);
            if (shares[ray] > 0) {
                sums[target] = (Float.isNaN(sums[target]) ? 0 : sums[target]) + shares[ray] * values[ray];
            }
        }
        for (int ray = 0; ray < rayCount(); ray++) {
            sums[ray] = Float.isNaN(sums[ray]) ? unmeasured : sums[ray];
        }
    }
}
