package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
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
 * @param flip in place of what the file says
 * @param join whether a folder's files of many pages are one run of views, and not a frame each
 * @param orderBy which of the numbers in a folder's names orders the files, from 1; 0 is the whole name
 * @param centralRows how many detector rows to keep
 * @param reduction how the scan is cut down while it is read
 * @param angles as for {@link AngleSource}, the path of an array in the file, or {@code names} for a folder
 * @param geometry keys that win over the file's
 */
public record ImportOptions(
        @Nullable String dataset,
        @Nullable Layout layout,
        @Nullable Flip flip,
        @Nullable Boolean join,
        @Nullable Integer orderBy,
        @Nullable Integer centralRows,
        Reduction reduction,
        @Nullable String angles,
        @Nullable AngleUnit angleUnit,
        @Nullable String angleColumn,
        GeometryOptions geometry) {

    /** Leaves everything to the file. */
    static final ImportOptions NONE = new ImportOptions(
            null, null, null, null, null, null, Reduction.NONE, null, null, null, GeometryOptions.NONE);

    public ImportOptions {
        Require.within("central_rows", centralRows, 1, Shape.MOST_PLANES);
        Require.within("order_by", orderBy, 0, 100);
        if (centralRows != null && reduction.choosesRows()) {
            throw new BadInputException(
                    "central_rows, and first_row and last_row, both choose the rows. Give one kind.");
        }
    }

    /** The user's flip, or else the file's. */
    Flip flipOr(Flip stated) {
        return flip != null ? flip : stated;
    }
}
