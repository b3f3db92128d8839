package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Spool;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.projector.Turning;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Reconstructs frames for as long as they come, and keeps the finished ones in a temporary file. */
public final class LiveMovie {
    private final Grid grid;
    private final Scan first;
    private final boolean alongZ;
    private final Spool spool;

    /** With {@code alongZ}, the frames of one row become the slices of the result. */
    public LiveMovie(Grid grid, Scan first, boolean alongZ) {
        this.grid = grid;
        this.first = first;
        this.alongZ = alongZ;
        spool = new Spool(grid.pixels());
    }

    /** The frames of a finished scan, one by one. */
    public static Supplier<Optional<Scan>> played(Scan scan, Progress progress) {
        AtomicInteger next = new AtomicInteger();
        int steps = scan.shape().steps();
        return () -> {
            progress.update("Reconstructing", next.doubleValue() / steps);
            return next.get() < steps ? Optional.of(scan.frame(next.getAndIncrement())) : Optional.empty();
        };
    }

    /**
     * Takes the first frame and then the rest. A cancel ends it early, and is passed on only if no frame is done.
     *
     * @param grown is run after each finished frame
     * @param report gets the time that a frame took
     */
    public void follow(
            Supplier<Optional<Scan>> rest, LiveOptions options, Runnable grown, Report report, Progress progress) {
        LiveRun run = new LiveRun(grid, options, images -> {
            images.forEach(spool::append);
            grown.run();
        });
        Progress once = progress.warningOnce();
        LiveOutside outside = new LiveOutside(grid, options.nonnegative());
        Frame previous = null;
        try {
            for (Optional<Scan> frame = Optional.of(first); frame.isPresent(); frame = rest.get()) {
                Scan upright = frame.get().upright();
                List<Frame> rows = Problem.of(upright, grid).everyPlane();
                if (options.nonnegative() && options.method() == LiveOptions.Method.SHARP) {
                    new Excerpt(0, 0, rows).warnIfSigned(once);
                }
                if (previous != null) {
                    Turning.of(List.of(previous, rows.get(0)))
                            .filter(Turning::isNarrow)
                            .ifPresent(stage -> once.warn("The stage turns only a little in each frame, so images are "
                                    + "smeared until it has made half a turn, and a change takes as "
                                    + "long to show in full."));
                }
                previous = rows.get(0);
                run.accept(outside.takenOff(upright, rows));
            }
        } catch (CancellationException cancelled) {
            if (run.isEmpty()) {
                throw cancelled;
            }
            progress.warn("Stopped early. The finished frames are kept.");
        }
        run.finish(report);
    }

    /** The frames that are finished by now. */
    public Hyperstack finished() {
        int rows = first.shape().planes();
        int steps = spool.count() / rows;
        return Hyperstack.of(
                new Shape(grid.size(), grid.size(), alongZ ? steps : rows, alongZ ? 1 : steps), spool::plane);
    }
}
