package dyntomo.parts;

/** The indices from one up to, but not including, another. */
public record Span(int from, int to) {
    public int length() {
        return to - from;
    }

    public boolean contains(int index) {
        return index >= from && index < to;
    }
}
