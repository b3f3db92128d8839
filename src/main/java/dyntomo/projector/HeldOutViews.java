package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Frames with some of their views left out, and how well images predict those. */
public final class HeldOutViews {

    /** The degrees that a run of left-out views covers. */
    private static final double RUN = 30;

    private final List<Frame> kept = new ArrayList<>();
    private final List<Frame> left = new ArrayList<>();

    /**
     * How far off a prediction is.
     *
     * @param squares for each frame with views left out, the sum of the squared residuals
     * @param roughness the same under a ramp filter, which weighs fine detail as the error of an image does
     * @param relative the norm of the whole residual over that of the measurements
     */
    public record Miss(double[] squares, double[] roughness, double relative) {
        /** The errors of several sequences as one. */
        public static Miss of(List<Miss> parts) {
            double[] squares = parts.stream()
                    .flatMapToDouble(part -> Arrays.stream(part.squares))
                    .toArray();
            double energy = parts.stream()
                    .filter(part -> part.relative > 0)
                    .mapToDouble(part -> Arrays.stream(part.squares).sum() / (part.relative * part.relative))
                    .sum();
            return parts.size() == 1
                    ? parts.get(0)
                    : new Miss(
                            squares,
                            parts.stream()
                                    .flatMapToDouble(part -> Arrays.stream(part.roughness))
                                    .toArray(),
                            Math.sqrt(Arrays.stream(squares).sum() / energy));
        }

        /** The share by which this error is below another, with both measures counting alike. */
        public double gainOver(Miss other) {
            return Arrays.stream(gains(other)).sum();
        }

        /** The same error by its roughness alone, which follows the error of the images most closely. */
        public Miss ofDetail() {
            return new Miss(roughness, roughness, relative);
        }

        /** Whether the gain is above a share, and too even between the frames to be chance. */
        public boolean beats(Miss other, double share) {
            return gainOver(other) > share + 0.7 * doubt(other);
        }

        /** How much of that gain could be chance, from its scatter between frames. */
        private double doubt(Miss other) {
            double[] gains = gains(other);
            double mean = gainOver(other) / gains.length;
            return Math.sqrt(
                    Arrays.stream(gains).map(gain -> Math.pow(gain - mean, 2)).sum());
        }

        private double[] gains(Miss other) {
            double plain = Arrays.stream(other.squares).sum();
            double rough = Arrays.stream(other.roughness).sum();
            return IntStream.range(0, squares.length)
                    .mapToDouble(i ->
                            ((other.squares[i] - squares[i]) / plain + (other.roughness[i] - roughness[i]) / rough) / 2)
                    .toArray();
        }
    }

    /**
     * Leaves out about one view in seven. On a stage that is {@link Turning} they go in runs, since a near twin would
     * give a view away to a movie that fits each frame's wedge and is wrong.
     */
    public HeldOutViews(List<Frame> frames) {
        int views = frames.get(0).projector().viewCount();
        int total =
                frames.stream().mapToInt(frame -> frame.projector().viewCount()).sum();
        IntPredicate isLeftOut =
                Turning.of(frames).map(turning -> inRuns(turning, total)).orElseGet(() -> oneByOne(views, total));
        int index = 0;
        for (Frame frame : frames) {
            float[] training = frame.values().clone();
            float[] testing = new float[training.length];
            Arrays.fill(testing, Float.NaN);
            int bins = training.length / frame.projector().viewCount();
            for (int from = 0; from < training.length; from += bins, index++) {
                if (isLeftOut.test(index)) {
                    System.arraycopy(training, from, testing, from, bins);
                    Arrays.fill(training, from, from + bins, Float.NaN);
                }
            }
            kept.add(frame.with(training));
            left.add(frame.with(testing));
        }
    }

    /** In a pattern that moves through the frames' views. */
    private static IntPredicate oneByOne(int views, int total) {
        int stride = views % 7 == 0 ? 8 : 7;
        return view -> total > 1 && (view + stride - Math.min(total, stride) / 2) % stride == 0;
    }

    /** Runs are whole frames where those are short. The golden section keeps them out of step with the turns. */
    private static IntPredicate inRuns(Turning turning, int total) {
        int wanted = (int) Math.max(2, Math.round(Math.min(RUN / turning.step(), total / 12.0)));
        int run = turning.views() > 2 * wanted ? wanted : turning.views() * Math.max(1, wanted / turning.views());
        int last = (total - 1) / run;
        return view -> view / run > 0
                && view / run < last
                && (Math.floorDiv(view, run) * Numbers.GOLDEN_SECTION + 0.25) % 1 < 0.17;
    }

    public List<Frame> kept() {
        return kept;
    }

    /** The frames with only the views that were left out. */
    public List<Frame> left() {
        return left;
    }

    /** Whether there is anything to predict. */
    public boolean canJudge() {
        return left.stream().anyMatch(frame -> frame.energy() > 0);
    }

    public Miss of(List<float[]> images) {
        return of(images, 0);
    }

    /** With a limit above 0, a residual beyond it counts by Huber's function, so that a few bad rays do not decide. */
    public Miss of(List<float[]> images, double limit) {
        return ofRays(frame -> left.get(frame).projector().project(images.get(frame)), limit);
    }

    /** The same for a model that predicts each frame's rays itself. */
    public Miss ofRays(IntFunction<float[]> predicted, double limit) {
        int[] judges = IntStream.range(0, left.size())
                .filter(index -> left.get(index).measuredCount() > 0)
                .toArray();
        double[] squares = new double[judges.length];
        double[] roughness = new double[judges.length];
        Threads.forEach(judges.length, judge -> {
            Frame frame = left.get(judges[judge]);
            double[] residual = frame.whitened(frame.minus(predicted.apply(judges[judge])));
            for (int ray = 0; limit > 0 && ray < residual.length; ray++) {
                double size = Math.abs(residual[ray]);
                residual[ray] =
                        Math.copySign(size < limit ? size : Math.sqrt(limit * (2 * size - limit)), residual[ray]);
            }
            squares[judge] = Vectors.dot(residual, residual);
            roughness[judge] = frame.roughness(residual);
        });
        double energy = left.stream().mapToDouble(Frame::energy).sum();
        return new Miss(squares, roughness, Math.sqrt(Arrays.stream(squares).sum() / energy));
    }
}
