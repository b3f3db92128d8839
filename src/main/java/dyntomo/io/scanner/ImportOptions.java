package dyntomo.io.scanner;

import dyntomo.base.Require;
import dyntomo.io.AngleSource;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file. A value is null where it was left out.
 *
 * @param dataset the array to read, where there are several
 * @param centralRows how many detector rows to keep
 * @param angles as for {@link AngleSource}, or the path of an array in the file
 * @param geometry keys that win over the file's
 */
public record ImportOptions(
        @Nullable String dataset,
        @Nullable Layout layout,
        @Nullable Integer centralRows,
        @Nullable String angles,
        @Nullable AngleUnit angleUnit,
        GeometryOptions geometry) {
    /** Leaves everything to the file. */
    static final ImportOptions NONE = new ImportOptions(null, null, null, null, null, GeometryOptions.NONE);

    public ImportOptions {
        Require.within("central_rows", centralRows, 1, Shape.MOST_PLANES);
    }
}
