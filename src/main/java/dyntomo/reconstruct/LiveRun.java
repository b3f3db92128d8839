package dyntomo.reconstruct;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import dyntomo.scan.Grid;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Feeds each detector row to a live reconstruction, and hands on the frames as they are finished. */
public final class LiveRun {
    private final Supplier<LiveReconstruction> starter;
    private final Consumer<List<float[]>> sink;
    private final List<LiveReconstruction> rows = new ArrayList<>();
    private final DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();

    /** For each row, after the last frame that all rows finished. */
    private List<List<float[]>> lagging = List.of();

    private boolean measured;

    /** The sink gets each finished frame, as one image for each row. */
    public LiveRun(Grid grid, LiveOptions options, Consumer<List<float[]>> sink) {
        starter = () -> options.start(grid);
        this.sink = sink;
    }

    /** Takes one frame. If that is cancelled, the frame is dropped and only {@link #finish} may follow. */
    public void accept(List<Frame> frame) {
        long began = System.nanoTime();
        while (rows.size() < frame.size()) {
            rows.add(starter.get());
        }
        List<float[]> images = Threads.map(frame.size(), row -> rows.get(row).next(frame.get(row))).stream()
                .flatMap(Optional::stream)
                .toList();
        lagging = rows.stream().map(LiveReconstruction::lagging).toList();
        measured = measured || frame.stream().anyMatch(row -> row.measuredCount() > 0);
        seconds.accept((System.nanoTime() - began) / 1e9);
        if (!images.isEmpty()) {
            sink.accept(images);
        }
    }

    /** Whether no frame has been taken yet. */
    public boolean isEmpty() {
        return seconds.getCount() == 0;
    }

    /** Hands on the lagging frames, and reports the time that a frame took. */
    public void finish(Report report) {
        if (!measured && !isEmpty()) {
            throw new BadInputException("The frames have nothing but NaN or infinite values. Check how they are made.");
        }
        for (int frame = 0; !lagging.isEmpty() && frame < lagging.get(0).size(); frame++) {
            int index = frame;
            sink.accept(lagging.stream().map(row -> row.get(index)).toList());
        }
        report.measure("frames_done", (double) seconds.getCount());
        report.measure("seconds_per_frame", seconds.getAverage());
        report.measure("slowest_frame_seconds", seconds.getMax());
    }
}
