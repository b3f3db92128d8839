package dyntomo.reconstruct;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.HeldOutViews;
import dyntomo.projector.Noise;
import dyntomo.raster.Lattice;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Frames of some slices, with views left out on which trial solves are judged. Every slice lacks the same views, or its
 * neighbours would give them away.
 */
final class Judge {
    private final Resolution whole;
    private final List<HeldOutViews> slices;
    private final Resolution seen;

    /** The share of the job's values that is noise. */
    private final double noise;

    /** On a grid that is {@link Resolution#atMost} so large. */
    static Judge of(Resolution job, int size) {
        Excerpt all = new Excerpt(0, 0, job.firstSlices());
        return new Judge(job.atMost(size), Noise.deviation(all.frames()) / all.signal());
    }

    private Judge(Resolution whole, double noise) {
        this.whole = whole;
        this.noise = noise;
        List<List<Frame>> frames = whole.steps();
        slices = Threads.map(
                frames.get(0).size(),
                slice -> new HeldOutViews(
                        frames.stream().map(frame -> frame.get(slice)).toList()));
        seen = whole.with(byFrame(HeldOutViews::kept));
    }

    private Judge(Judge other, Resolution seen) {
        this.seen = seen;
        whole = other.whole;
        slices = other.slices;
        noise = other.noise;
    }

    /** For trials of the same planes, {@link Resolution#apart}. */
    Judge apart(boolean still) {
        return new Judge(this, seen.apart(still));
    }

    /** With the same views left out, on a grid of half the size. */
    Optional<Judge> halved() {
        return whole.halved().map(half -> new Judge(half, noise));
    }

    double noise() {
        return noise;
    }

    /** What the trials may see. */
    Resolution seen() {
        return seen;
    }

    /** The same, frame by frame. */
    List<List<Frame>> kept() {
        return seen.steps();
    }

    /** What they may not. */
    List<List<Frame>> left() {
        return byFrame(HeldOutViews::left);
    }

    /** Those views less what some images give for them. */
    List<List<Frame>> missedBy(List<float[]> images) {
        List<List<Frame>> left = left();
        return Threads.map(
                left.size(),
                frame -> IntStream.range(0, slices.size())
                        .mapToObj(slice -> {
                            Frame own = left.get(frame).get(slice);
                            double[] projected =
                                    Vectors.toDoubles(own.projector().project(image(images, frame, slice)));
                            return own.with(
                                    Vectors.toFloats(Vectors.minus(Vectors.toDoubles(own.values()), projected)));
                        })
                        .toList());
    }

    private List<List<Frame>> byFrame(Function<HeldOutViews, List<Frame>> part) {
        return IntStream.range(0, slices.get(0).kept().size())
                .mapToObj(frame -> slices.stream()
                        .map(slice -> part.apply(slice).get(frame))
                        .toList())
                .toList();
    }

    /** The error of a model that predicts the rays of each frame and slice itself. */
    HeldOutViews.Miss ofRays(List<float[][]> predicted, double limit) {
        return together(IntStream.range(0, slices.size())
                .filter(slice -> slices.get(slice).canJudge())
                .mapToObj(slice -> slices.get(slice).ofRays(frame -> predicted.get(frame)[slice], limit))
                .toList());
    }

    boolean canJudge() {
        return slices.stream().anyMatch(HeldOutViews::canJudge);
    }

    /** The error of the images, which are in the order of the planes, as {@link HeldOutViews} measures it. */
    HeldOutViews.Miss of(List<float[]> images, double limit) {
        return together(IntStream.range(0, slices.size())
                .filter(slice -> slices.get(slice).canJudge())
                .mapToObj(slice -> slices.get(slice)
                        .of(
                                IntStream.range(0, slices.get(slice).left().size())
                                        .mapToObj(frame -> image(images, frame, slice))
                                        .toList(),
                                limit))
                .toList());
    }

    /** Joined rays have less noise than the job's, and the relative error gets back what they lost. */
    private HeldOutViews.Miss together(List<HeldOutViews.Miss> parts) {
        HeldOutViews.Miss miss = HeldOutViews.Miss.of(parts);
        double lost = noise * Math.sqrt(Math.max(0, 1 - 1 / whole.joined().rays()));
        return new HeldOutViews.Miss(miss.squares(), miss.roughness(), Math.hypot(miss.relative(), lost));
    }

    /** The slices that one measurement looks through. */
    private float[] image(List<float[]> images, int frame, int slice) {
        int each = slices.get(0).kept().get(0).projector().slices();
        int first = (frame * slices.size() + slice) * each;
        return Lattice.joined(images.subList(first, first + each));
    }
}
