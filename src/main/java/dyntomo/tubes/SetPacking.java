package dyntomo.tubes;

import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The disjoint sets of the greatest total value, by branch and bound. */
final class SetPacking {
    private static final int MOST_BRANCHES = 200_000;

    private final List<BitSet> sets;
    private final double[] values;
    private List<Integer> best = List.of();
    private double bestValue;
    private int branches;

    private SetPacking(List<BitSet> sets, double[] values) {
        this.sets = sets;
        this.values = values;
    }

    /** The indices of the chosen sets. No set is empty, and all values are positive. */
    static List<Integer> solve(List<BitSet> sets, double[] values, Progress progress) {
        SetPacking packing = new SetPacking(sets, values);
        packing.branch(
                Arrays.stream(Vectors.descending(values.length, index -> values[index]))
                        .boxed()
                        .toList(),
                List.of(),
                0);
        if (packing.branches > MOST_BRANCHES) {
            progress.warn(
                    "The choice among the tracks reached its bound, and may not be the best. Give fewer candidates.");
        }
        return packing.best;
    }

    /** The open sets are in falling order of value, and meet none of those chosen. */
    private void branch(List<Integer> open, List<Integer> chosen, double value) {
        if (value > bestValue) {
            best = chosen;
            bestValue = value;
        }
        for (int place = 0; place < open.size() && ++branches <= MOST_BRANCHES; place++) {
            List<Integer> rest = open.subList(place, open.size());
            if (value + bound(rest) <= bestValue) {
                return;
            }
            int taken = open.get(place);
            branch(
                    rest.stream()
                            .filter(index -> !sets.get(index).intersects(sets.get(taken)))
                            .toList(),
                    Stream.concat(chosen.stream(), Stream.of(taken)).toList(),
                    value + values[taken]);
        }
    }

    /** Of sets that all share an element, at most one is chosen. */
    private double bound(List<Integer> open) {
        List<BitSet> shared = new ArrayList<>();
        double sum = 0;
        for (int index : open) {
            Optional<BitSet> group =
                    shared.stream().filter(sets.get(index)::intersects).findFirst();
            if (group.isPresent()) {
                group.get().and(sets.get(index));
            } else {
                shared.add((BitSet) sets.get(index).clone());
                sum += values[index];
            }
        }
        return sum;
    }
}
