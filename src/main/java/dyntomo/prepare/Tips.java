package dyntomo.prepare;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The top or the corner of a body is a spike in one row of a cone, as a flaw is. But it goes on in the next row. */
final class Tips {
    private Tips() {}

    /** Whether another row comes close to a value that strays by so much, up or down, in its bin or beside it. */
    static boolean goesOn(double value, double stray, double[] other, int bin) {
        return IntStream.rangeClosed(bin - 1, bin + 1).anyMatch(near -> reaches(value, stray, other, near));
    }

    /** Of bins that stray in a row's profile, those that go on beside them. A dead column goes on in its own bin. */
    static BitSet among(BitSet bins, double[] profile, List<double[]> others) {
        BitSet tips = new BitSet();
        bins.stream()
                .filter(bin -> others.stream()
                        .anyMatch(other -> IntStream.of(bin - 1, bin + 1)
                                .anyMatch(near -> !bins.get(Math.max(0, near))
                                        && reaches(profile[bin], Walls.stray(profile, bin), other, near)
                                        && !reaches(profile[bin], Walls.stray(profile, bin), profile, near))))
                .forEach(tips::set);
        return tips;
    }

    private static boolean reaches(double value, double stray, double[] other, int bin) {
        return bin >= 0 && bin < other.length && (value - other[bin]) / stray < 0.5;
    }
}
