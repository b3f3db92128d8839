package dyntomo.motion;

import dyntomo.base.Threads;
import dyntomo.raster.Bilinear;
import dyntomo.raster.Blur;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The motion through a sequence of noisy reconstructions, after B. Lucas and T. Kanade, "An iterative image
 * registration technique with an application to stereo vision" (1981), from coarse to fine. The window reaches into the
 * neighbouring frames: streaks turn with the views from frame to frame, and so cancel there, while true motion adds up.
 */
public final class LucasKanade {

    private static final int COARSEST = 24;

    /** The terms of the normal equations: xx, xy, yy, and the two right-hand sides. */
    private static final int TERMS = 5;

    /** The window's standard deviation in time, in frames. */
    private static final double TIME_WINDOW = 0.7;

    /** The damping, as a share of the mean squared gradient. */
    private static final double DAMPING = 0.02;

    private static final int REFINEMENTS = 2;

    private final double window;

    /** The window is the standard deviation of a Gaussian, in pixels. */
    public LucasKanade(double window) {
        this.window = window;
    }

    /** One flow for each pair of neighbours, given at the points midway between them. */
    public List<Flow> estimate(List<float[]> images, int width) {
        return images.size() < 2 ? List.of() : estimate(images, width, window);
    }

    private List<Flow> estimate(List<float[]> images, int width, double reach) {
        int height = images.get(0).length / width;
        Blur smoothing = new Blur(1);
        List<float[]> smooth = Threads.map(images.size(), frame -> smoothing.apply(images.get(frame), width));
        List<Flow> flows;
        if (Math.min(width, height) < 2 * COARSEST) {
            flows = Collections.nCopies(images.size() - 1, Flow.still(width, height));
        } else {
            int halfWidth = (width + 1) / 2;
            int halfHeight = (height + 1) / 2;
            List<Flow> coarse = estimate(
                    Threads.map(
                            images.size(), frame -> Bilinear.resized(smooth.get(frame), width, halfWidth, halfHeight)),
                    halfWidth,
                    reach * 0.7);
            flows = Threads.map(coarse.size(), pair -> coarse.get(pair).resized(width, height));
        }
        for (int refinement = 0; refinement < REFINEMENTS; refinement++) {
            flows = refined(smooth, flows, new Blur(reach));
        }
        return flows;
    }

    private static List<Flow> refined(List<float[]> images, List<Flow> flows, Blur window) {
        List<float[][]> terms = Threads.map(
                flows.size(), pair -> terms(images.get(pair), images.get(pair + 1), flows.get(pair), window));
        double energy = terms.stream()
                .mapToDouble(each -> mean(each[0]) + mean(each[2]))
                .average()
                .orElse(0);
        float damping = (float) (DAMPING * energy);

        return energy > 0
                ? Threads.map(flows.size(), pair -> {
                    Flow flow = flows.get(pair);
                    float[][] sums = new float[TERMS][flow.right().length];
                    for (int other = Math.max(0, pair - 2); other <= Math.min(flows.size() - 1, pair + 2); other++) {
                        float weight = (float) Math.exp(-Math.pow((other - pair) / TIME_WINDOW, 2) / 2);
                        for (int term = 0; term < TERMS; term++) {
                            addScaled(weight, terms.get(other)[term], sums[term]);
                        }
                    }
                    return solved(sums, damping, flow);
                })
                : flows;
    }

    /** Linearised about the flow so far, each pixel asks for g . v = g . v0 - change, with g its gradient. */
    private static float[][] terms(float[] before, float[] after, Flow flow, Blur window) {
        int width = flow.width();
        float[] from = flow.sample(before, -0.5f);
        float[] to = flow.sample(after, 0.5f);
        float[][] terms = new float[TERMS][from.length];
        for (int row = 1; row < flow.height() - 1; row++) {
            for (int pixel = row * width + 1; pixel < (row + 1) * width - 1; pixel++) {
                float across = (from[pixel + 1] - from[pixel - 1] + to[pixel + 1] - to[pixel - 1]) / 4;
                float down = (from[pixel + width] - from[pixel - width] + to[pixel + width] - to[pixel - width]) / 4;
                float wanted = across * flow.right()[pixel] + down * flow.down()[pixel] - (to[pixel] - from[pixel]);
                terms[0][pixel] = across * across;
                terms[1][pixel] = across * down;
                terms[2][pixel] = down * down;
                terms[3][pixel] = across * wanted;
                terms[4][pixel] = down * wanted;
            }
        }
        Arrays.setAll(terms, term -> window.apply(terms[term], width));
        return terms;
    }

    /** Where the images say little, the damping keeps the flow near a fallback. */
    private static Flow solved(float[][] sums, float damping, Flow fallback) {
        Flow flow = Flow.still(fallback.width(), fallback.height());

        for (int pixel = 0; pixel < sums[0].length; pixel++) {
            double xx = sums[0][pixel] + damping;
            double xy = sums[1][pixel];
            double yy = sums[2][pixel] + damping;
            double x = sums[3][pixel] + damping * fallback.right()[pixel];
            double y = sums[4][pixel] + damping * fallback.down()[pixel];
            double determinant = xx * yy - xy * xy;
            flow.right()[pixel] = (float) ((yy * x - xy * y) / determinant);
            flow.down()[pixel] = (float) ((xx * y - xy * x) / determinant);
        }
        return flow;
    }

    private static void addScaled(float factor, float[] values, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }

    private static double mean(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum / values.length;
    }
}
