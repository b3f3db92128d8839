package dyntomo.variational;

import dyntomo.motion.FrameDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The {@link TotalVariation} of neighbouring detector rows, with a penalty c |x_(z+1) - x_z|_1 from row to row. */
public final class CoupledRows {
    private final List<TotalVariation> rows;
    private final List<PrimalDual.Tie> across = new ArrayList<>();

    /** The rows have the same number of frames.  */
    public CoupledRows(List<TotalVariation> rows, double weight) {
        this.rows = List.copyOf(rows);
        for (int row = 1; row < rows.size(); row++) {
            List<FrameIterate> above = rows.get(row - 1).frames();
            List<FrameIterate> below = rows.get(row).frames();
            for (int frame = 0; frame < above.size(); frame++) {
                Link link = new Link(new float[above.get(frame).ahead().length], FrameDifference.STILL);
                across.add(new PrimalDual.Tie(link, above.get(frame), below.get(frame), (float) weight));
            }
        }
    }

    /** Iterates all rows together, as {@link TotalVariation#solve} does one. */
    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        new PrimalDual(
                        rows.stream().flatMap(row -> row.frames().stream()).toList(),
                        0,
                        Stream.concat(rows.stream().flatMap(row -> row.ties(weights).stream()), across.stream())
                                .toList(),
                        weights)
                .solve(tolerance, heartbeat);
    }
}
