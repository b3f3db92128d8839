package dyntomo.variational;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.linalg.Vectors;
import dyntomo.raster.Lattice;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import dyntomo.solver.Bounds;
import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the object's values.
 *
 * @param maximum the highest attenuation, if there is one
 */
public record Constraints(boolean nonnegative, @Nullable Double maximum, Support support) {
    /** Attenuation is never negative. */
    public static final Constraints NOT_NEGATIVE = new Constraints(true, null, new Anywhere());

    /** No value is ruled out. */
    public static final Constraints NONE = new Constraints(false, null, new Anywhere());

    /** Where there may be matter. */
    public sealed interface Support permits Anywhere, Within {}

    /** In every pixel. */
    public record Anywhere() implements Support {}

    /** In the pixels that are not 0 in an image of one plane, which serves every slice and frame. */
    public record Within(Hyperstack mask) implements Support {}

    public Constraints {
        Require.within("maximum", maximum, 1e-20, 1e20);
    }

    /** Refuses a mask that does not fit the grid, or leaves nothing. */
    public void requireFits(Grid grid) {
        if (support instanceof Within within) {
            Shape shape = within.mask().shape();
            if (!shape.equals(new Shape(grid.size(), grid.size(), 1, 1))) {
                throw new BadInputException("The support is " + shape + ", but the result is " + grid.size() + " x "
                        + grid.size() + ". Give one plane of that size, or set size.");
            }
            if (Arrays.stream(Vectors.toDoubles(within.mask().plane(0))).allMatch(value -> value == 0)) {
                throw new BadInputException("The support is 0 everywhere. Give a mask that is above 0 in the sample.");
            }
        }
    }

    /** Adds the keys that repeat these, but for the support's name. */
    public void addTo(Report report) {
        report.put("nonnegative", nonnegative);
        report.put("maximum", maximum);
    }

    /** For an unknown that holds so many slices. */
    public Bounds bounds(int slices) {
        return new Bounds(
                nonnegative ? 0 : Float.NEGATIVE_INFINITY,
                maximum == null ? Float.POSITIVE_INFINITY : maximum.floatValue(),
                support instanceof Within within
                        ? Lattice.joined(
                                Collections.nCopies(slices, within.mask().plane(0)))
                        : null);
    }

    /** The same but for the support, which holds on one grid only. */
    public Constraints anywhere() {
        return new Constraints(nonnegative, maximum, new Anywhere());
    }
}
