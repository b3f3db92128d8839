package dyntomo.variational;

import dyntomo.motion.Flow;
import dyntomo.projector.Frame;
import java.util.List;

/**
 * A {@link Sequence} of planes.
 *
 * @deprecated Use {@code dyntomo.Tomography}.
 */
@Deprecated
public final class TotalVariation {
    public static final int BYTES_PER_PIXEL = Sequence.BYTES_PER_PIXEL;

    private final Sequence sequence;

    public TotalVariation(int width, List<Frame> measured) {
        this(Sequence.ofPlanes(width, measured, Constraints.NOT_NEGATIVE));
    }

    private TotalVariation(Sequence sequence) {
        this.sequence = sequence;
    }

    public TotalVariation copy() {
        return new TotalVariation(sequence.copy());
    }

    public List<float[]> images() {
        return sequence.images();
    }

    public void append(Frame measured, float[] guess) {
        sequence.append(measured, guess);
    }

    public void keepLast(int count) {
        sequence.keepLast(count);
    }

    public void follow(List<Flow> flows) {
        sequence.follow(flows);
    }

    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        sequence.solve(weights, tolerance, heartbeat);
    }

    Sequence sequence() {
        return sequence;
    }
}
