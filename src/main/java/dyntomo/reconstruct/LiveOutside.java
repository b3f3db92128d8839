package dyntomo.reconstruct;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows the matter {@link Outside} a grid as the frames come, from the first frame on that shows any. */
final class LiveOutside {
    private final Grid grid;
    private final LiveOptions options;
    private final List<LiveReconstruction> coarse = new ArrayList<>();
    private @Nullable Outside outside;

    LiveOutside(Grid grid, boolean nonnegative) {
        this.grid = grid;
        options = new LiveOptions(LiveOptions.Method.SHARP, 0, null, null, null, null, nonnegative);
    }

    /** The rows of a frame on the grid, less what the outside adds to them. */
    List<Frame> takenOff(Scan frame, List<Frame> rows) {
        if (outside == null) {
            // Later frames may show more of the object, so the whole field of view is followed.
            outside = Outside.of(frame, grid, false)
                    .map(found -> new Outside(grid, frame.geometry().fieldOfView() / 2))
                    .orElse(null);
        }
        Outside known = outside;
        if (known == null) {
            return rows;
        }
        List<Frame> whole = Problem.of(frame, known.whole()).everyPlane();
        while (coarse.size() < rows.size()) {
            coarse.add(options.start(known.whole()));
        }
        return Threads.map(rows.size(), row -> {
            Frame own = rows.get(row);
            float[] image = coarse.get(row).next(whole.get(row)).orElseThrow();
            double[] around =
                    Vectors.toDoubles(known.projection(image, whole.get(row).projector(), own.projector()));
            return own.with(Vectors.toFloats(Vectors.minus(Vectors.toDoubles(own.values()), around)));
        });
    }
}
