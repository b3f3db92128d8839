package dyntomo.kalman;

import dyntomo.base.Progress;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter on frames as they come. It cannot see ahead, so it chooses its settings from the first frame, again
 * after 2, 4 and 8 frames, and then keeps them. Those frames take longer.
 */
public final class LiveFilter {
    private static final int DEFAULT_RANK = 500;
    private static final int LAST_CHOICE = 8;

    private final Grid grid;
    private final int rank;

    private final List<Frame> early = new ArrayList<>();
    private @Nullable KalmanFilter filter;

    public LiveFilter(Grid grid, @Nullable Integer rank) {
        this.grid = grid;
        this.rank = Objects.requireNonNullElse(rank, Math.min(DEFAULT_RANK, grid.pixels()));
    }

    public float[] next(Frame frame) {
        // Frames of nothing but air, as before a log arrives, say nothing about the settings.
        if (early.size() < LAST_CHOICE && frame.energy() > 0) {
            early.add(frame);
            if (Integer.bitCount(early.size()) == 1) {
                filter = restarted();
            }
        }
        if (filter == null) {
            return new float[grid.pixels()];
        }
        return filter.model().result(filter.next(List.of(frame)).images().get(0));
    }

    /** A filter with new settings, which has taken in all frames but the newest. */
    private KalmanFilter restarted() {
        KalmanSettings settings =
                KalmanTuner.choose(Problem.of(early, grid), KalmanOptions.ofRank(rank), Progress.NONE);

        KalmanFilter fresh = new KalmanFilter(StateModel.of(settings, grid.size()), List.of(new double[grid.pixels()]));
        early.subList(0, early.size() - 1).forEach(frame -> fresh.next(List.of(frame)));
        return fresh;
    }
}
