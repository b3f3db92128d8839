package dyntomo.motion;

/** A pixel of the first frame, and the whole pixels right and down to where its surroundings reappear. */
record Match(int column, int row, int right, int down) {
    /** Whether another match starts within a distance of this one, and moves alike. */
    boolean isBackedBy(Match other, int distance) {
        return !equals(other)
                && Math.max(Math.abs(column - other.column), Math.abs(row - other.row)) <= distance
                && Math.max(Math.abs(right - other.right), Math.abs(down - other.down)) <= 1;
    }
}
