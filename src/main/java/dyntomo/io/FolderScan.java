package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The frames of a {@link FillingFolder} as one-frame scans, with none left out: a lost frame has no measurements. */
public final class FolderScan {
    private final FillingFolder files;
    private final GeometryOptions keys;
    private final @Nullable AngleSource source;
    private final Progress progress;
    private @Nullable Angles schedule;
    private @Nullable Scan previous;
    private @Nullable Scan held;
    private int heldFrame;
    private int frame;

    /** The keys and angles that are given win over those stored in the files. */
    public FolderScan(FillingFolder files, GeometryOptions keys, @Nullable AngleSource source, Progress progress) {
        this.files = files;
        this.keys = keys;
        this.source = source;
        this.progress = progress;
    }

    /** Waits for the next frame, whose planes are its detector rows. Returns nothing when the scan is over. */
    public Optional<Scan> next() {
        while (held == null) {
            Optional<FillingFolder.Arrival> arrival = files.next();
            if (arrival.isEmpty()) {
                return Optional.empty();
            }
            try {
                held = scan(arrival.get());
                heldFrame = arrival.get().frame();
            } catch (BadInputException unfit) {
                if (previous == null) {
                    throw unfit;
                }
                progress.warn("A frame is left out. " + unfit.getMessage());
            }
        }
        Scan scan = held;
        if (frame++ < heldFrame) {
            float[] missing = new float[scan.shape().planeSize()];
            Arrays.fill(missing, Float.NaN);
            return Optional.of(new Scan(Hyperstack.of(scan.shape(), index -> missing), scan.geometry()));
        }
        previous = scan;
        held = null;
        return Optional.of(scan);
    }

    private Scan scan(FillingFolder.Arrival arrival) {
        String title = BadInputException.quote(arrival.image().getTitle());
        Hyperstack planes = Images.planes(arrival.image());
        Shape shape = planes.shape();
        if (previous != null
                && (shape.width() != previous.shape().width()
                        || shape.planes() != previous.shape().planes())) {
            throw new BadInputException(title + " has other bins or rows than the frames before it.");
        }
        Optional<Geometry> stored = StoredGeometry.read(arrival.image());
        if (source != null && schedule == null) {
            schedule = source.read(shape.height(), null, progress);
        }
        if (schedule != null && schedule.rows() > 1 && arrival.frame() == schedule.rows()) {
            progress.warn("There are more frames than rows of angles, so the rows start again.");
        }
        Angles angles = schedule != null
                ? new Angles(schedule.ofFrame(arrival.frame() % schedule.rows()))
                : stored.map(Geometry::angles)
                        .orElseThrow(() -> new BadInputException(
                                title + " has no scan geometry. Give angles and the other geometry keys."));
        GeometryOptions options =
                stored.map(old -> keys.orElse(GeometryOptions.of(old))).orElse(keys);
        Geometry geometry = options.resolve(shape.width(), angles);
        return new Scan(
                        planes,
                        SliceSpacing.statedBy(arrival.image(), geometry)
                                .filter(spacing -> keys.rowPitch() == null)
                                .map(spacing -> geometry.withRowPitch(
                                        spacing * geometry.beam().magnification()))
                                .orElse(geometry))
                .withOpenBeam(StoredGeometry.openBeam(arrival.image()).orElse(null));
    }
}
