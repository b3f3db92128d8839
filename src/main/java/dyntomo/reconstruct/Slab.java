package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.parts.Part;
import dyntomo.parts.Span;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.variational.Coupling;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The measurements of one part.
 *
 * @param frames frame by frame and slice by slice; none if the part lies outside a cone
 * @param wanted the part's slices among those that are solved for, which they may reach past
 * @param seen those of the solved slices that were measured
 */
record Slab(List<List<Frame>> frames, Span wanted, Span seen) {
    /** Refuses a part that would not fit the heap, before it is read. */
    static Slab of(Problem problem, Part where, Coupling.Kind kind, Change change) {
        boolean still = Slabs.isStill(problem, kind);
        Span slices = still ? where.steps() : where.rows();
        Span frames = still ? new Span(0, 1) : where.steps();
        int steps = change.stepViews() == 0
                ? frames.length()
                : Numbers.partsOf(frames.length() * problem.sinograms().shape().height(), change.stepViews());
        Memory.require(
                Slabs.bytes(
                        problem, kind, slices, frames.length(), change.model().hasOneImage() ? 2 : steps),
                "size");
        if (!problem.isCone()) {
            return new Slab(
                    Slabs.frames(where.of(problem), still), new Span(0, slices.length()), new Span(0, slices.length()));
        }
        ConeSlabs cone = new ConeSlabs(problem);
        Span rows = cone.rowsThrough(slices);
        Span seen = cone.seen();
        int first = cone.slicesPassedBy(rows).from();
        return new Slab(
                rows.length() == 0 ? List.of() : cone.frames(rows, frames),
                new Span(slices.from() - first, slices.to() - first),
                new Span(Math.max(0, seen.from() - first), seen.to() - first));
    }

    /** The part's planes among those of the solved slices. A slice that was not seen is 0. */
    List<float[]> kept(List<float[]> solved) {
        return IntStream.range(wanted.from(), wanted.to())
                .mapToObj(slice -> seen.contains(slice) && slice < solved.size()
                        ? solved.get(slice)
                        : new float[solved.get(0).length])
                .toList();
    }
}
