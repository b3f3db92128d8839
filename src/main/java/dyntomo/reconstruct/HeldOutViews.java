package dyntomo.reconstruct;

import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Frames with some of their views left out, and how well images predict those. */
final class HeldOutViews {
    /** Differences between bins up to so far apart count in the score. */
    private static final int REACH = 24;

    private final List<Frame> kept = new ArrayList<>();
    private final List<Frame> left = new ArrayList<>();

    /**
     * How far off a prediction is.
     *
     * @param score weights the residual's frequencies by a ramp, which makes it follow the error of the image
     * @param relative the plain norm of the residual over that of the measurements
     */
    record Error(double score, double relative) {}

    /** Leaves out about one view in seven, in a pattern that moves through the frames' views. */
    HeldOutViews(List<Frame> frames) {
        int views = frames.get(0).projector().viewCount();
        int stride = views % 7 == 0 ? 8 : 7;
        int total =
                frames.stream().mapToInt(frame -> frame.projector().viewCount()).sum();
        int index = stride - Math.min(total, stride) / 2;
        for (Frame frame : frames) {
            float[] training = frame.values().clone();
            float[] testing = new float[training.length];
            Arrays.fill(testing, Float.NaN);
            int bins = training.length / frame.projector().viewCount();
            for (int from = 0; from < training.length; from += bins, index++) {
                if (index % stride == 0 && total > 1) {
                    System.arraycopy(training, from, testing, from, bins);
                    Arrays.fill(training, from, from + bins, Float.NaN);
                }
            }
            kept.add(new Frame(frame.projector(), training));
            left.add(new Frame(frame.projector(), testing));
        }
    }

    List<Frame> kept() {
        return kept;
    }

    /** Whether there is anything to predict. */
    boolean canJudge() {
        return left.stream().anyMatch(frame -> frame.energy() > 0);
    }

    Error of(List<float[]> images) {
        double score = 0;
        double squares = 0;
        double energy = 0;
        for (int index = 0; index < left.size(); index++) {
            Frame frame = left.get(index);
            if (frame.measuredCount() > 0) {
                double[] residual = frame.residual(images.get(index));
                squares += Vectors.dot(residual, residual);
                energy += frame.energy();
                score += roughness(frame, residual);
            }
        }
        return new Error(
                Boolean.getBoolean("plain") ? squares : score + 2.0 / REACH * squares, Math.sqrt(squares / energy));
    }

    /** Squared differences over squared distances add up to the energy under a ramp filter. */
    private static double roughness(Frame frame, double[] residual) {
        int bins = residual.length / frame.projector().viewCount();
        double sum = 0;
        for (int ray = 0; ray < residual.length; ray++) {
            for (int distance = 1; frame.isMeasured(ray) && distance <= Math.min(REACH, ray % bins); distance++) {
                double slope = (residual[ray] - residual[ray - distance]) / distance;
                sum += frame.isMeasured(ray - distance) ? slope * slope : 0;
            }
        }
        return sum;
    }
}
