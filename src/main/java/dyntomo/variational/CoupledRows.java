package dyntomo.variational;

import dyntomo.solver.Difference;
import dyntomo.solver.Lengths;
import dyntomo.solver.PrimalDual;
import dyntomo.solver.Term;
import dyntomo.solver.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Neighbouring detector rows, with a penalty c |x_(z+1) - x_z|_1 from row to row.
 *
 * @deprecated Use {@code dyntomo.Tomography}, which solves volumes.
 */
@Deprecated
public final class CoupledRows {
    private final List<Sequence> rows;
    private final List<Term> ties = new ArrayList<>();

    /** The rows have the same number of frames. */
    public CoupledRows(List<TotalVariation> rows, double weight) {
        this.rows = rows.stream().map(TotalVariation::sequence).toList();
        for (int row = 1; row < rows.size(); row++) {
            List<Unknown> above = this.rows.get(row - 1).planes();
            List<Unknown> below = this.rows.get(row).planes();
            for (int frame = 0; frame < above.size(); frame++) {
                ties.add(Term.of(
                        new Difference(above.get(frame).image().length),
                        new Lengths(weight, 0),
                        List.of(above.get(frame), below.get(frame))));
            }
        }
    }

    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        PrimalDual.solve(
                Stream.concat(rows.stream().flatMap(row -> row.terms(weights).stream()), ties.stream())
                        .toList(),
                tolerance,
                heartbeat);
    }
}
