package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.motion.Flow;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Frame;
import dyntomo.raster.Lattice;
import dyntomo.solver.Bounds;
import dyntomo.solver.Course;
import dyntomo.solver.Difference;
import dyntomo.solver.Identity;
import dyntomo.solver.Lengths;
import dyntomo.solver.MidwayDifference;
import dyntomo.solver.Penalty;
import dyntomo.solver.PrimalDual;
import dyntomo.solver.Squares;
import dyntomo.solver.Term;
import dyntomo.solver.Unknown;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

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

    /** With all that belongs to them, about so many pixels fit the cache of a core. */
    private static final int PIXELS_IN_CACHE = 1 << 16;

    private final int width;
    private final Coupling coupling;
    private final Constraints constraints;
    private final List<Moment> moments = new ArrayList<>();

    /** Those of the last solve. */
    private @Nullable Weights solved;

    /** Starts from empty square images, with no motion. Each frame has a measurement for each slice, or one for all. */
    public Sequence(int width, List<List<Frame>> frames, Coupling coupling, Constraints constraints) {
        this.constraints = constraints;
        this.width = width;
        this.coupling = coupling;
        float[] empty = new float[width * width];
        Threads.map(frames.size(), frame -> Moment.of(width, frames.get(frame), coupling, empty))
                .forEach(this::add);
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
        copy.solved = solved;
        return copy;
    }

    /** Takes up what was solved for the same frames on a coarser grid, but for the motion. */
    public void startFrom(Sequence coarser) {
        Threads.forEach(moments.size(), frame -> moments.get(frame).startFrom(coarser.moments.get(frame)));
        solved = coarser.solved;
    }

    /** Every slice of every frame, in that order, as new arrays. */
    public List<float[]> images() {
        return planes().stream().map(Unknown::image).toList();
    }

    /** Adds a frame of one slice at the end, with a first guess at its image. */
    public void append(Frame measured, float[] guess) {
        add(Moment.of(width, List.of(measured), coupling, guess));
    }

    /** Keeps so many of the last frames. The first of them no longer changes, and carries the past into the rest. */
    public void keepLast(int count) {
        if (moments.size() > count) {
            moments.subList(0, moments.size() - count).clear();
            moments.get(0).slices().forEach(Unknown::fix);
        }
    }

    /**
     * Ties each frame to the next along a flow of all its slices, or with no flows, pixel to pixel. Fewer flows than
     * there are pairs are those of the last pairs, and the others stay as they are.
     */
    public void follow(List<Flow> flows) {
        follow(0, moments.isEmpty() ? 0 : moments.get(0).slices().size(), flows);
    }

    /**
     * Follows the motion that the current images show.
     *
     * @param window the pixels over which it is taken to be the same
     * @return for each run of slices that moves as one, the flow from each frame to the next
     */
    public List<List<Flow>> followMotion(double window) {
        List<List<Flow>> found = new ArrayList<>();
        int slices = moments.get(0).slices().size();
        int together = coupling.kind() == Coupling.Kind.VOLUME ? slices : 1;
        for (int slice = 0; slice < slices; slice += together) {
            int first = slice;
            List<float[]> images =
                    Threads.map(moments.size(), frame -> moments.get(frame).image(first, together));
            List<Flow> flows =
                    new LucasKanade(window).estimate(images, new Lattice(width, width, together), coupling.spacing());
            follow(first, together, flows);
            found.add(flows);
        }
        return found;
    }

    /** See {@link PrimalDual#solve}. */
    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        solve(weights, Course.settled(tolerance), heartbeat);
    }

    public void solve(Weights weights, Course course, Runnable heartbeat) {
        solveLast(moments.size(), weights, course, heartbeat);
    }

    /** Solves for so many of the last frames, while the one before them holds still. */
    public void solveLast(int count, Weights weights, Course course, Runnable heartbeat) {
        Weights last = solved;
        if (last != null && !last.equals(weights)) {
            Threads.forEach(moments.size(), frame -> moments.get(frame).reweigh(last, weights));
        }
        solved = weights;
        int first = Math.max(0, moments.size() - count);
        List<Moment> some = new ArrayList<>(moments.subList(first, moments.size()));
        if (first > 0) {
            some.add(0, moments.get(first - 1).held());
        }
        PrimalDual.solve(terms(some, weights), course, heartbeat);
    }

    List<Unknown> planes() {
        return moments.stream().flatMap(moment -> moment.slices().stream()).toList();
    }

    List<Term> terms(Weights weights) {
        return terms(moments, weights);
    }

    private List<Term> terms(List<Moment> some, Weights weights) {
        List<Term> terms = new ArrayList<>();
        Bounds bounds = constraints.bounds(1);
        inOrderOfSweep(some).forEach(plane -> terms.add(Term.of(new Identity(width * width), bounds, List.of(plane))));
        float limit = weights.robust() > 0 ? (float) weights.robust() : Float.POSITIVE_INFINITY;
        some.forEach(moment -> moment.fits()
                .forEach(fit -> terms.add(fit.with(new Squares(((Squares) fit.penalty()).target(), limit)))));
        BiConsumer<List<Term>, Penalty> weighed =
                (alike, penalty) -> alike.forEach(term -> terms.add(term.with(penalty)));
        for (Moment moment : some) {
            weighed.accept(moment.variations(), new Lengths(weights.space(), weights.softness()));
            weighed.accept(moment.changes(), new Lengths(weights.time(), 0));
            weighed.accept(moment.ties(), new Lengths(TIE * weights.space(), 0));
        }
        return terms;
    }

    /** A few slices through all frames at a time, so that a plane's neighbour in time is still in the cache. */
    private List<Unknown> inOrderOfSweep(List<Moment> some) {
        int slices = some.isEmpty() ? 0 : some.get(0).slices().size();
        int together = Math.max(2, PIXELS_IN_CACHE / (width * width));
        List<Unknown> planes = new ArrayList<>();
        for (int first = 0; first < slices; first += together) {
            for (Moment moment : some) {
                planes.addAll(moment.slices().subList(first, Math.min(slices, first + together)));
            }
        }
        return planes;
    }

    private void add(Moment next) {
        if (!moments.isEmpty()) {
            moments.set(moments.size() - 1, moments.get(moments.size() - 1).before(next));
        }
        moments.add(next);
    }

    /** Takes flows of so many slices from one on. */
    private void follow(int first, int count, List<Flow> flows) {
        int pairs = Math.max(0, moments.size() - 1);
        int kept = flows.isEmpty() ? 0 : pairs - flows.size();
        List<Moment> moved = Threads.map(pairs - kept, index -> {
            int pair = kept + index;
            List<Unknown> before = moments.get(pair).slices().subList(first, first + count);
            List<Unknown> after = moments.get(pair + 1).slices().subList(first, first + count);
            List<Term> changes = new ArrayList<>(moments.get(pair).changes());
            for (int slice = 0; slice < count; slice++) {
                Term change = changes.get(first + slice);
                if (flows.isEmpty()) {
                    change = change.with(new Difference(width * width), List.of(before.get(slice), after.get(slice)));
                } else {
                    MidwayDifference along = new MidwayDifference(flows.get(index), slice);
                    change = change.with(along, along.inputsFrom(before, after));
                }
                changes.set(first + slice, change);
            }
            return moments.get(pair).with(changes);
        });
        Collections.copy(moments.subList(kept, pairs), moved);
    }
}
