package dyntomo.parts;

import dyntomo.base.Numbers;

/** The indices from one up to, but not including, another. */
public record Span(int from, int to) {
    public int length() {
        return to - from;
    }

    /** So many of these indices about one, as far as there are any. */
    public Span around(int middle, int wanted) {
        int length = Math.min(wanted, length());
        int first = Numbers.clamp(middle - length / 2, from, to - length);
        return new Span(first, first + length);
    }

    public boolean contains(int index) {
        return index >= from && index < to;
    }
}
