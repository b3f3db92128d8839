package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.motion.Flow;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Frame;
import dyntomo.raster.Lattice;
import dyntomo.solver.Bounds;
import dyntomo.solver.Difference;
import dyntomo.solver.Gradient;
import dyntomo.solver.Identity;
import dyntomo.solver.Lengths;
import dyntomo.solver.MidwayDifference;
import dyntomo.solver.Penalty;
import dyntomo.solver.PrimalDual;
import dyntomo.solver.Rays;
import dyntomo.solver.Squares;
import dyntomo.solver.Term;
import dyntomo.solver.Unknown;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Frames x_k of one slice or many, and the terms of
 *
 * <pre>|H x - y|^2 / 2 + a TV(x_k) + b |x_(k+1)(p + v/2) - x_k(p - v/2)|_1</pre>
 *
 * within {@link Constraints}. It keeps its state, so a solve with other weights, another motion or one more frame
 * starts from the last.
 */
public final class Sequence {
    /** The bytes that a pixel of a frame takes, with those for estimating its motion. */
    public static final int BYTES_PER_PIXEL = 84;

    /** The same in a volume. */
    public static final int BYTES_PER_VOXEL = 120;

    /** The weight from one tied slice to the next, over that in space. */
    private static final double TIE = 0.5;

    /** Holds a term's place until a solve has its weights. */
    private static final Penalty UNSET = new Lengths(1, 0);

    private final int width;
    private final Coupling coupling;
    private final Constraints constraints;
    private final List<Moment> moments = new ArrayList<>();

    /** One frame: its slices, and their terms. The changes lead to the next frame. */
    private record Moment(
            List<Unknown> slices, List<Term> fits, List<Term> variations, List<Term> ties, List<Term> changes) {
        Moment with(List<Term> others) {
            return new Moment(slices, fits, variations, ties, others);
        }

        Moment copy(UnaryOperator<Unknown> copyOf) {
            UnaryOperator<List<Term>> copy =
                    terms -> terms.stream().map(term -> term.copy(copyOf)).toList();
            return new Moment(
                    slices.stream().map(copyOf).toList(),
                    copy.apply(fits),
                    copy.apply(variations),
                    copy.apply(ties),
                    copy.apply(changes));
        }
    }

    /** Starts from empty square images, with no motion. Each frame has a measurement for each slice, or one for all. */
    public Sequence(int width, List<List<Frame>> frames, Coupling coupling, Constraints constraints) {
        this.constraints = constraints;
        this.width = width;
        this.coupling = coupling;
        float[] empty = new float[width * width];
        Threads.map(frames.size(), frame -> moment(frames.get(frame), empty)).forEach(this::add);
    }

    /** Frames of one slice. */
    public static Sequence ofPlanes(int width, List<Frame> frames, Constraints constraints) {
        return new Sequence(width, frames.stream().map(List::of).toList(), Coupling.NONE, constraints);
    }

    /** A sequence that goes on from here by itself. */
    public Sequence copy() {
        Map<Unknown, Unknown> copies = new HashMap<>();
        Sequence copy = new Sequence(width, List.of(), coupling, constraints);
        moments.forEach(moment -> copy.moments.add(moment.copy(plane -> copies.computeIfAbsent(plane, Unknown::copy))));
        return copy;
    }

    /** Every slice of every frame, in that order, as new arrays. */
    public List<float[]> images() {
        return planes().stream().map(Unknown::image).toList();
    }

    /** Adds a frame of one slice at the end, with a first guess at its image. */
    public void append(Frame measured, float[] guess) {
        add(moment(List.of(measured), guess));
    }

    /** Keeps so many of the last frames. The first of them no longer changes, and carries the past into the rest. */
    public void keepLast(int count) {
        if (moments.size() > count) {
            moments.subList(0, moments.size() - count).clear();
            moments.get(0).slices.forEach(Unknown::fix);
        }
    }

    /** Ties each frame to the next along a flow of all its slices, or with no flows, pixel to pixel. */
    public void follow(List<Flow> flows) {
        follow(0, moments.isEmpty() ? 0 : moments.get(0).slices.size(), flows);
    }

    /**
     * Follows the motion that the current images show.
     *
     * @param window the pixels over which it is taken to be the same
     * @return for each run of slices that moves as one, the flow from each frame to the next
     */
    public List<List<Flow>> followMotion(double window) {
        List<List<Flow>> found = new ArrayList<>();
        int slices = moments.get(0).slices.size();
        int together = coupling.kind() == Coupling.Kind.VOLUME ? slices : 1;
        for (int slice = 0; slice < slices; slice += together) {
            int first = slice;
            List<float[]> images = Threads.map(
                    moments.size(),
                    frame -> Lattice.joined(moments.get(frame).slices.subList(first, first + together).stream()
                            .map(Unknown::image)
                            .toList()));
            List<Flow> flows =
                    new LucasKanade(window).estimate(images, new Lattice(width, width, together), coupling.spacing());
            follow(first, together, flows);
            found.add(flows);
        }
        return found;
    }

    /** See {@link PrimalDual#solve}. */
    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        PrimalDual.solve(terms(weights), tolerance, heartbeat);
    }

    List<Unknown> planes() {
        return moments.stream().flatMap(moment -> moment.slices.stream()).toList();
    }

    List<Term> terms(Weights weights) {
        List<Term> terms = new ArrayList<>();
        float limit = weights.robust() > 0 ? (float) weights.robust() : Float.POSITIVE_INFINITY;
        moments.forEach(moment -> moment.fits.forEach(fit ->
                terms.add(fit.with(new Squares(((Squares) fit.penalty()).target(), limit)))));
        BiConsumer<List<Term>, Penalty> weighed =
                (some, penalty) -> some.forEach(term -> terms.add(term.with(penalty)));
        for (Moment moment : moments) {
            weighed.accept(moment.variations, new Lengths(weights.space(), weights.softness()));
            weighed.accept(moment.changes, new Lengths(weights.time(), 0));
            weighed.accept(moment.ties, new Lengths(TIE * weights.space(), 0));
        }
        Bounds bounds = constraints.bounds(1);
        planes().forEach(plane -> terms.add(Term.of(new Identity(width * width), bounds, List.of(plane))));
        return terms;
    }

    private Moment moment(List<Frame> measured, float[] guess) {
        List<Unknown> slices = IntStream.range(0, Frame.slices(measured))
                .mapToObj(slice -> new Unknown(guess))
                .toList();
        List<Term> variations = new ArrayList<>();
        List<Term> ties = new ArrayList<>();
        for (int slice = 0; slice < slices.size(); slice++) {
            boolean last = slice == slices.size() - 1;
            Gradient gradient = new Gradient(width, guess.length, last ? 0 : coupling.deeper());
            variations.add(Term.of(gradient, UNSET, slices.subList(slice, slice + gradient.inputs())));
            if (!last && coupling.kind() == Coupling.Kind.TIED) {
                ties.add(Term.of(new Difference(guess.length), UNSET, slices.subList(slice, slice + 2)));
            }
        }
        int each = slices.size() / measured.size();
        List<Term> fits = Threads.map(
                measured.size(),
                index -> Rays.fit(measured.get(index), slices.subList(index * each, (index + 1) * each)));
        return new Moment(slices, fits, variations, ties, List.of());
    }

    private void add(Moment next) {
        if (!moments.isEmpty()) {
            Moment last = moments.get(moments.size() - 1);
            moments.set(
                    moments.size() - 1,
                    last.with(IntStream.range(0, next.slices.size())
                            .mapToObj(slice -> Term.of(
                                    new Difference(width * width),
                                    UNSET,
                                    List.of(last.slices.get(slice), next.slices.get(slice))))
                            .toList()));
        }
        moments.add(next);
    }

    /** Takes flows of so many slices from one on. */
    private void follow(int first, int count, List<Flow> flows) {
        List<Moment> moved = Threads.map(Math.max(0, moments.size() - 1), pair -> {
            List<Unknown> before = moments.get(pair).slices.subList(first, first + count);
            List<Unknown> after = moments.get(pair + 1).slices.subList(first, first + count);
            List<Term> changes = new ArrayList<>(moments.get(pair).changes);
            for (int slice = 0; slice < count; slice++) {
                Term change = changes.get(first + slice);
                if (flows.isEmpty()) {
                    change = change.with(new Difference(width * width), List.of(before.get(slice), after.get(slice)));
                } else {
                    MidwayDifference along = new MidwayDifference(flows.get(pair), slice);
                    change = change.with(along, along.inputsFrom(before, after));
                }
                changes.set(first + slice, change);
            }
            return moments.get(pair).with(changes);
        });
        Collections.copy(moments, moved);
    }
}
