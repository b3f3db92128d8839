package dyntomo.reconstruct;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.kalman.LiveFilter;
import dyntomo.projector.Frame;
import dyntomo.scan.Grid;
import dyntomo.variational.Constraints;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a live reconstruction. A value that is null follows the frames as they come.
 *
 * @param lag how many later frames an image waits for
 * @param rank of the Kalman filter
 * @param nonnegative whether the sharp method keeps the images above 0. The Kalman filter asks the data
 */
public record LiveOptions(
        Method method,
        int lag,
        @Nullable Double spaceWeight,
        @Nullable Double timeWeight,
        @Nullable Boolean motion,
        @Nullable Integer rank,
        boolean nonnegative) {
    /** The sharp method, with no lag. */
    public static final LiveOptions AUTOMATIC = new LiveOptions(Method.SHARP, 0, null, null, null, null);

    /** How frames are reconstructed. */
    public enum Method {
        /** Total variation along the motion, on a sliding window. */
        SHARP,
        /** The Kalman filter, for the lowest delay. */
        KALMAN
    }

    public LiveOptions {
        Require.within("lag", lag, 0, 100);
        Require.within("space_weight", spaceWeight, 1e-20, 1e20);
        Require.within("time_weight", timeWeight, 1e-20, 1e20);
        Require.within("rank", rank, 1, Integer.MAX_VALUE);
        if (method == Method.KALMAN && (lag > 0 || spaceWeight != null || timeWeight != null || motion != null)) {
            throw new BadInputException(
                    "method=kalman has no lag, weights or motion. Leave them out, or use method=sharp.");
        }
        if (method == Method.SHARP && rank != null) {
            throw new BadInputException("rank belongs to the Kalman filter. Give method=kalman, or leave it out.");
        }
    }

    /** For an object that is nowhere negative. */
    public LiveOptions(
            Method method,
            int lag,
            @Nullable Double spaceWeight,
            @Nullable Double timeWeight,
            @Nullable Boolean motion,
            @Nullable Integer rank) {
        this(method, lag, spaceWeight, timeWeight, motion, rank, true);
    }

    /** Starts the reconstruction of one detector row. */
    public LiveReconstruction start(Grid grid) {

        if (method == Method.SHARP) {
            return new HalfTurnWindow(grid, this);
        }
        LiveFilter filter = new LiveFilter(grid, rank);
        return new LiveReconstruction() {
            @Override
            public Optional<float[]> next(Frame frame) {
                return Optional.of(filter.next(frame));
            }

            @Override
            public List<float[]> lagging() {
                return List.of();
            }
        };
    }

    Constraints constraints() {
        return nonnegative ? Constraints.NOT_NEGATIVE : Constraints.NONE;
    }
}
