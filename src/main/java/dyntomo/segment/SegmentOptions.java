package dyntomo.segment;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.scan.Shape;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of a segmentation.
 *
 * @param method nothing to let the image decide
 * @param confidence Z: by how many errors a peak must stand above a saddle
 * @param noise sigma, or nothing to estimate it in each frame
 * @param neighbours k, or nothing for the default
 * @param block the slices that are clustered together, or nothing for all
 * @param classes how many multi-Otsu makes
 * @param halo whether what is not dense gets the label 0
 * @param knots whether only the knots of a log are labelled
 * @param objects whether objects are found in any unit and followed, or nothing for that unless a method is named
 */
public record SegmentOptions(
        @Nullable SegmentMethod method,
        double confidence,
        @Nullable Double noise,
        @Nullable Integer neighbours,
        @Nullable Integer block,
        int classes,
        boolean halo,
        boolean knots,
        @Nullable Boolean objects) {
    /** The log paper's k. */
    private static final int NEIGHBOURS = 200;

    public SegmentOptions {
        Require.notNegative("z", confidence);
        Require.notNegative("noise", noise);
        Require.within("neighbours", neighbours, 1, 10_000);
        Require.within("block", block, 1, Shape.MOST_PLANES);
        Require.within("classes", classes, 2, 32);
        if (Boolean.TRUE.equals(objects) && !halo && !knots) {
            throw new BadInputException("objects=true gives 0 to all that lies around the objects, which halo=false "
                    + "forbids. Leave one of them out.");
        }
    }

    boolean wantsObjects() {
        return Objects.requireNonNullElse(objects, method == null && (halo || knots));
    }

    /** A wide neighbourhood would join objects across the gaps between them. */
    int neighboursIn(int slices) {
        return Objects.requireNonNullElse(
                neighbours, wantsObjects() && !knots ? Neighbourhood.touching(slices) : NEIGHBOURS);
    }

    int blockIn(Volume volume) {
        return Objects.requireNonNullElse(block, volume.slices);
    }

    /** Adds the settings that apply to the method that was taken. */
    void report(SegmentMethod taken, int slices, Report chosen) {
        boolean peaks = taken == SegmentMethod.DENSITY_PEAKS;
        boolean weighsBoth = wantsObjects() && !knots;
        chosen.put("method", taken);
        chosen.put("objects", wantsObjects());
        chosen.put("z", peaks || weighsBoth ? confidence : null);
        chosen.put("noise", peaks || weighsBoth || knots ? noise : null);
        chosen.put("neighbours", peaks ? neighboursIn(slices) : null);
        chosen.put("block", peaks ? block : null);
        chosen.put("classes", !peaks || weighsBoth ? classes : null);
        chosen.put("halo", knots ? null : halo);
        chosen.put("knots", knots);
    }
}
