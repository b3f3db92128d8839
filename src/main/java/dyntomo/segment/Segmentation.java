package dyntomo.segment;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The labels of a hyperstack, each frame by itself, and a table with a row for each label. */
public final class Segmentation {
    /** The copies of a frame, its clusters and their saddles, with knots. */
    private static final double BYTES_A_VOXEL = 32;
    /** The longest array that Java makes. */
    private static final long MOST_VOXELS = Integer.MAX_VALUE - 8;

    private final SegmentOptions options;
    private final Report chosen;
    private final Movie labels;
    private final Table table;

    private Segmentation(Shape shape, SegmentOptions options, Report chosen) {
        this.options = options;
        this.chosen = chosen;
        labels = new Movie(shape);
        table = new Table(Stream.of(
                        List.of("frame", "label"),
                        options.knots() ? Knot.COLUMNS : List.<String>of(),
                        List.of("volume", "mean_density"))
                .flatMap(List::stream)
                .toArray(String[]::new));
    }

    public static Segmentation of(
            Hyperstack image, Spacing spacing, SegmentOptions options, Report chosen, Progress progress) {
        Shape shape = image.shape();
        long voxels = (long) shape.planeSize() * shape.slices();
        if (voxels > MOST_VOXELS) {
            throw new BadInputException(
                    "A frame of " + voxels + " voxels is past the limit of 2^31. Crop, bin or split it.");
        }
        Memory.require(shape.bytes() + BYTES_A_VOXEL * voxels, "the size of the image by cropping or binning it");
        options.report(chosen);
        Segmentation result = new Segmentation(shape, options, chosen);
        Progress terse = progress.warningOnce();
        for (int frame = 0; frame < shape.frames(); frame++) {
            Progress step = terse.step(frame, shape.frames());
            result.segment(frame, Volume.of(image, frame, spacing, step.part(0, 0.1)), step.part(0.1, 1));
        }
        chosen.put("labels", result.table.rowCount());
        return result;
    }

    /** Whole numbers that start at 1 in each frame, with 0 for the rest. */
    public Hyperstack labels() {
        return labels;
    }

    public Table table() {
        return table;
    }

    private void segment(int frame, Volume volume, Progress progress) {
        if (options.knots()) {
            List<Knot> knots = knots(volume, progress);
            for (int index = 0; index < knots.size(); index++) {
                add(
                        frame,
                        index + 1,
                        volume,
                        knots.get(index).voxels,
                        knots.get(index).figures());
            }
            return;
        }
        Labels found = options.method() == SegmentMethod.MULTI_OTSU
                ? classes(volume, options.halo())
                : clustering(volume, options.halo(), progress).inBlocks(volume, block(), progress);
        List<int[]> members = found.members();
        for (int index = 0; index < members.size(); index++) {
            add(frame, index + 1, volume, members.get(index));
        }
    }

    private List<Knot> knots(Volume log, Progress progress) {
        Heartwood heartwood = new Heartwood(log, progress.part(0, 0.3));
        KnotFinder finder = new KnotFinder(heartwood);
        BitSet dense = new BitSet();
        if (options.method() == SegmentMethod.MULTI_OTSU) {
            classes(log, true).members().forEach(voxels -> Arrays.stream(voxels).forEach(dense::set));
        } else {
            DensityPeaks clustering = clustering(log, false, progress.part(0.3, 0.3));
            dense.or(finder.upperHalves(
                    clustering.inBlocks(heartwood.volume, block(), progress.part(0.3, 0.9)), clustering));
        }
        return finder.among(dense, progress.part(0.9, 1));
    }

    private DensityPeaks clustering(Volume volume, boolean halo, Progress progress) {
        Double given = options.noise();
        double noise = given != null ? given : Numbers.rounded(NoiseLevel.of(volume, progress));
        if (labels.shape().frames() == 1) {
            chosen.put("noise", noise);
        }
        return new DensityPeaks(options.confidence() * noise, options.neighbours(), halo);
    }

    private Labels classes(Volume volume, boolean halo) {
        MultiOtsu otsu = new MultiOtsu(volume, options.classes());
        double[] thresholds = otsu.thresholds();
        for (int index = 0; index < thresholds.length && labels.shape().frames() == 1; index++) {
            chosen.measure("threshold_" + (index + 1), thresholds[index]);
        }
        return otsu.labels(halo);
    }

    private int block() {
        return Objects.requireNonNullElse(options.block(), labels.shape().slices());
    }

    private void add(int frame, int label, Volume volume, int[] voxels, double... figures) {
        for (int voxel : voxels) {
            labels.plane(frame * volume.slices + volume.slice(voxel))[voxel % volume.planeSize()] = label;
        }
        DoubleStream bulk = DoubleStream.of(
                voxels.length * volume.spacing.volume(),
                volume.densities(Arrays.stream(voxels)).average().orElse(Double.NaN));
        table.add(DoubleStream.concat(
                        DoubleStream.of(frame + 1, label), DoubleStream.concat(Arrays.stream(figures), bulk))
                .toArray());
    }
}
