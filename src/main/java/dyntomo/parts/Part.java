package dyntomo.parts;

import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;

/** Some detector rows, over some steps of the sequence. */
public record Part(Span rows, Span steps) {
    /** The index of a plane among this part's, from the row and step that it has in the whole. */
    public int plane(int row, int step) {
        return (step - steps.from()) * rows.length() + row - rows.from();
    }

    public Shape shapeIn(Shape whole) {
        return new Shape(whole.width(), whole.height(), rows.length(), steps.length());
    }

    /** This part of a hyperstack, which is read when it is asked for. */
    public Hyperstack of(Hyperstack whole) {
        Shape shape = whole.shape();
        return Hyperstack.of(
                shapeIn(shape),
                index -> whole.plane(
                        shape.plane(rows.from() + index % rows.length(), steps.from() + index / rows.length())));
    }

    /** This part of a problem. Several rows need at least two steps, or they would be taken for the sequence. */
    public Problem of(Problem whole) {
        return whole.rearranged(this::of, step -> whole.projectors().apply(steps.from() + step));
    }
}
