package dyntomo.solver;

import dyntomo.base.PerThread;
import dyntomo.base.Rounds;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * Minimises a sum of {@link Term}s by the over-relaxed primal-dual iteration of A. Chambolle and T. Pock, "A
 * first-order primal-dual algorithm for convex problems with applications to imaging" (2011).
 *
 * <p>An iteration is one sweep over the planes, and not one for each operator: a plane gathers the gradient of all its
 * terms and steps, and a term steps as soon as its last plane has, while they are still in the cache. No step reads
 * what another of the same kind writes, so the order and the number of threads do not change the result.
 * The rays of a cone read every slice, so they step after the sweep, with all threads.
 */
public final class PrimalDual {
    private static final int ITERATIONS_BETWEEN_TESTS = 15;

    private final PerThread<Workspace> workspaces = new PerThread<>(Workspace::new);

    private final List<PlaneState> planes;
    private final List<PlaneState> moving;
    private final List<TermState> terms = new ArrayList<>();
    private final List<TermState> wide;

    private PrimalDual(List<Term> objective) {
        Map<Unknown, List<PlaneState.Use>> uses = new LinkedHashMap<>();
        Map<Unknown, Bounds> bounds = new HashMap<>();
        for (Term term : objective) {
            term.planes().forEach(plane -> uses.computeIfAbsent(plane, first -> new ArrayList<>()));
            if (term.isBound()) {
                bounds.merge(term.planes().get(0), (Bounds) term.penalty(), Bounds::and);
                continue;
            }
            TermState state = new TermState(term);
            terms.add(state);
            for (int input = 0; input < term.planes().size(); input++) {
                Objects.requireNonNull(uses.get(term.planes().get(input))).add(new PlaneState.Use(state, input));
            }
        }
        List<Map.Entry<Unknown, List<PlaneState.Use>>> all = List.copyOf(uses.entrySet());
        planes = Threads.map(all.size(), index -> {
            Unknown plane = all.get(index).getKey();
            plane.keepWithin(bounds.getOrDefault(plane, Bounds.NONE));
            return new PlaneState(plane, all.get(index).getValue());
        });
        moving = planes.stream().filter(PlaneState::isMoving).toList();
        wide = terms.stream().filter(TermState::isWide).toList();
        Threads.forEach(wide.size(), index -> wide.get(index).pull());
    }

    /**
     * Iterates until the planes settle. They are swept in the order in which the terms first name them, so list
     * neighbours together. It is quickest when each plane's first term is its data.
     *
     * @param heartbeat is called before each step of a plane, from any thread, and may throw to stop
     */
    public static void solve(List<Term> objective, Course course, Runnable heartbeat) {
        new PrimalDual(objective).solve(course, heartbeat);
    }

    /** Until they have {@link Course#settled}. */
    public static void solve(List<Term> objective, double tolerance, Runnable heartbeat) {
        solve(objective, Course.settled(tolerance), heartbeat);
    }

    private void solve(Course course, Runnable heartbeat) {
        int left = course.mostIterations();
        do {
            Balance usual = Balance.of(planes, terms);
            Balance balance = course.gentle() ? usual.gentle() : usual;
            terms.forEach(term -> term.setStep(balance));
            Threads.forEach(moving.size(), index -> moving.get(index).setSteps(balance));
            iterate(Math.min(left, ITERATIONS_BETWEEN_TESTS), heartbeat);
            left -= ITERATIONS_BETWEEN_TESTS;
        } while (left > 0
                && !isSettled(course.tolerance())
                && !course.pointless().getAsBoolean());
    }

    private boolean isSettled(double tolerance) {
        double change = Threads.map(planes.size(), index -> planes.get(index).measure()).stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return change
                <= tolerance
                        * tolerance
                        * planes.stream().mapToDouble(PlaneState::energy).sum();
    }

    private void iterate(int iterations, Runnable heartbeat) {
        IntConsumer step = index -> {
            heartbeat.run();
            Workspace workspace = workspaces.take();
            moving.get(index).step(workspace);
            workspaces.set(workspace);
        };
        if (wide.isEmpty()) {
            Rounds.repeat(iterations, moving.size(), step);
            return;
        }
        for (int iteration = 0; iteration < iterations; iteration++) {
            Rounds.repeat(1, moving.size(), step);
            Threads.forEach(wide.size(), index -> {
                wide.get(index).stepDuals(new Workspace());
                wide.get(index).pull();
            });
        }
    }
}
