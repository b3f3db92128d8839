package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import dyntomo.raster.Bilinear;
import dyntomo.raster.Lattice;
import dyntomo.solver.Difference;
import dyntomo.solver.Gradient;
import dyntomo.solver.Lengths;
import dyntomo.solver.Penalty;
import dyntomo.solver.Rays;
import dyntomo.solver.Term;
import dyntomo.solver.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One frame of a {@link Sequence}: its square slices, and their terms. The changes lead to the next frame. */
record Moment(
        int width, List<Unknown> slices, List<Term> fits, List<Term> variations, List<Term> ties, List<Term> changes) {
    /** Holds a term's place until a solve has its weights. */
    private static final Penalty UNSET = new Lengths(1, 0);

    /** With a measurement for each slice, or one for all. Every slice starts from the guess. */
    static Moment of(int width, List<Frame> measured, Coupling coupling, float[] guess) {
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
        return new Moment(width, slices, fits, variations, ties, List.of());
    }

    /** Tied to the next frame, pixel to pixel. */
    Moment before(Moment next) {
        return with(IntStream.range(0, slices.size())
                .mapToObj(slice -> Term.of(
                        new Difference(width * width), UNSET, List.of(slices.get(slice), next.slices.get(slice))))
                .toList());
    }

    Moment with(List<Term> others) {
        return new Moment(width, slices, fits, variations, ties, others);
    }

    Moment copy(UnaryOperator<Unknown> copyOf) {
        UnaryOperator<List<Term>> copy =
                terms -> terms.stream().map(term -> term.copy(copyOf)).toList();
        return new Moment(
                width,
                slices.stream().map(copyOf).toList(),
                copy.apply(fits),
                copy.apply(variations),
                copy.apply(ties),
                copy.apply(changes));
    }

    /** Stands in for this frame with slices that do not change. Its changes share their dual variables with these. */
    Moment held() {
        List<Unknown> fixed = slices.stream().map(Unknown::copy).toList();
        fixed.forEach(Unknown::fix);
        UnaryOperator<Unknown> standIn = plane -> slices.contains(plane) ? fixed.get(slices.indexOf(plane)) : plane;
        return new Moment(
                width,
                fixed,
                List.of(),
                List.of(),
                List.of(),
                changes.stream()
                        .map(term -> term.with(
                                term.operator(),
                                term.planes().stream().map(standIn).toList()))
                        .toList());
    }

    /** So many slices from one on, in one array. */
    float[] image(int first, int count) {
        return Lattice.joined(slices.subList(first, first + count).stream()
                .map(Unknown::image)
                .toList());
    }

    /** The priors' dual variables are bounded by their weights, so they start closest if they follow those. */
    void reweigh(Weights from, Weights to) {
        variations.forEach(term -> term.scaleDuals(to.space() / from.space()));
        ties.forEach(term -> term.scaleDuals(to.space() / from.space()));
        changes.forEach(term -> term.scaleDuals(to.time() / from.time()));
    }

    /** Takes up the images and the dual variables of the same frame on a coarser grid. */
    void startFrom(Moment coarser) {
        Lattice own = lattice();
        float[] image = coarser.lattice().resized(coarser.image(0, coarser.slices.size()), own);
        for (int slice = 0; slice < slices.size(); slice++) {
            slices.get(slice).startFrom(own.slice(image, slice));
        }
        UnaryOperator<float[]> finer = duals -> Bilinear.resized(duals, coarser.width, width, width);
        takeDuals(coarser.variations, variations, finer);
        takeDuals(coarser.ties, ties, finer);
        takeDuals(coarser.changes, changes, finer);
        takeDuals(coarser.fits, fits, duals -> coarser.rays().resized(duals, rays()));
    }

    private Lattice lattice() {
        return new Lattice(width, width, slices.size());
    }

    private Lattice rays() {
        return ((Rays) fits.get(0).operator()).lattice();
    }

    /** Each term takes those of the one that lies at the same height. */
    private static void takeDuals(List<Term> from, List<Term> to, UnaryOperator<float[]> finer) {
        for (int index = 0; index < to.size(); index++) {
            float[][] duals = to.get(index).duals();
            float[][] others = from.get(index * from.size() / to.size()).duals();
            for (int channel = 0; channel < Math.min(duals.length, others.length); channel++) {
                duals[channel] = finer.apply(others[channel]);
            }
        }
    }
}
