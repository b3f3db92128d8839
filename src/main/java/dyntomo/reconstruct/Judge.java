package dyntomo.reconstruct;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.HeldOutViews;
import dyntomo.raster.Lattice;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Frames of some slices, with views left out on which trial solves are judged. Every slice lacks the same views, or its
 * neighbours would give them away.
 */
final class Judge {
    private final List<HeldOutViews> slices;

    /** Takes the planes frame by frame, and slice by slice. */
    Judge(List<List<Frame>> frames) {
        slices = IntStream.range(0, frames.get(0).size())
                .mapToObj(slice -> new HeldOutViews(
                        frames.stream().map(frame -> frame.get(slice)).toList()))
                .toList();
    }

    /** What the trials may see, frame by frame. */
    List<List<Frame>> kept() {
        return byFrame(HeldOutViews::kept);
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
        return HeldOutViews.Miss.of(IntStream.range(0, slices.size())
                .filter(slice -> slices.get(slice).canJudge())
                .mapToObj(slice -> slices.get(slice).ofRays(frame -> predicted.get(frame)[slice], limit))
                .toList());
    }

    boolean canJudge() {
        return slices.stream().anyMatch(HeldOutViews::canJudge);
    }

    /** The error of the images, which are in the order of the planes, as {@link HeldOutViews} measures it. */
    HeldOutViews.Miss of(List<float[]> images, double limit) {
        return HeldOutViews.Miss.of(IntStream.range(0, slices.size())
                .filter(slice -> slices.get(slice).canJudge())
                .mapToObj(slice -> slices.get(slice)
                        .of(
                                IntStream.range(0, slices.get(slice).left().size())
                                        .mapToObj(frame -> image(images, frame, slice))
                                        .toList(),
                                limit))
                .toList());
    }

    /** The slices that one measurement looks through. */
    private float[] image(List<float[]> images, int frame, int slice) {
        int each = slices.get(0).kept().get(0).projector().slices();
        int first = (frame * slices.size() + slice) * each;
        return Lattice.joined(images.subList(first, first + each));
    }
}
