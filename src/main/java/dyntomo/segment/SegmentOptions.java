package dyntomo.segment;

import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.scan.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of a segmentation.
 *
 * @param confidence Z: by how many errors a peak must stand above a saddle
 * @param noise sigma, or nothing to estimate it in each frame
 * @param neighbours k
 * @param block the slices that are clustered together, or nothing for all
 * @param classes how many multi-Otsu makes
 * @param halo whether what is not dense gets the label 0
 * @param knots whether only the knots of a log are labelled
 */
public record SegmentOptions(
        SegmentMethod method,
        double confidence,
        @Nullable Double noise,
        int neighbours,
        @Nullable Integer block,
        int classes,
        boolean halo,
        boolean knots) {
    public SegmentOptions {
        Require.notNegative("z", confidence);
        Require.notNegative("noise", noise);
        Require.within("neighbours", neighbours, 1, 10_000);
        Require.within("block", block, 1, Shape.MOST_PLANES);
        Require.within("classes", classes, 2, 32);
    }

    /** Adds the settings that apply to the method. */
    public void report(Report chosen) {
        chosen.put("method", method);
        if (method == SegmentMethod.DENSITY_PEAKS) {
            chosen.put("z", confidence);
            chosen.put("noise", noise);
            chosen.put("neighbours", neighbours);
            chosen.put("block", block);
        } else {
            chosen.put("classes", classes);
        }
        chosen.put("halo", knots ? null : halo);
        chosen.put("knots", knots);
    }
}
