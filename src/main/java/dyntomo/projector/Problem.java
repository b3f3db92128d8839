package dyntomo.projector;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.scan.SystemMatrix;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measurements, and the grid that they are to be reconstructed on.
 *
 * @param projectors H for each frame, which all detector rows share
 * @param sliceSpacing how far apart the slices lie, in the grid's unit, or 0 if they are not those of one volume
 * @param weighing what each ray is worth, or null if all are equally sure
 */
public record Problem(
        Hyperstack sinograms,
        Grid grid,
        IntFunction<Projector> projectors,
        double sliceSpacing,
        @Nullable Weighing weighing) {
    public Problem(Hyperstack sinograms, Grid grid, IntFunction<Projector> projectors, double sliceSpacing) {
        this(sinograms, grid, projectors, sliceSpacing, null);
    }

    /** Detector rows are as far apart as the pixels. */
    public Problem(Hyperstack sinograms, Grid grid, IntFunction<Projector> projectors) {
        this(sinograms, grid, projectors, sinograms.shape().rows() > 1 ? grid.pixel() : 0);
    }

    /** A scan with its own system matrix is projected by that, and refuses any grid but the matrix's. */
    public static Problem of(Scan measured, Grid grid) {
        Scan scan = measured.upright();
        SystemMatrix matrix = scan.matrix();
        // Slices with angles of their own passed the scanner one by one.
        boolean oneList = matrix == null
                ? scan.geometry().angles().rows() == 1
                : matrix.frames().size() == 1;
        double ofRows = scan.shape().frames() > 1 || oneList ? scan.geometry().rowSpacing() : 0;
        double spacing = grid.slices() > 0 ? grid.pixel() : ofRows;
        if (matrix == null) {
            Weighing weighing = scan.openBeam() == null ? null : Weighing.ofCounts(scan.sinograms(), scan.openBeam());
            return new Problem(
                    inside(scan), grid, frame -> new JosephProjector(scan.geometry(), frame, grid), spacing, weighing);
        }
        Grid fixed = scan.grid(grid.size(), grid.pixel());
        List<SparseProjector> own = matrix.frames().stream()
                .map(rows -> new SparseProjector(
                        fixed.pixels(), scan.shape().height(), rows.starts(), rows.pixels(), rows.weights()))
                .toList();
        return new Problem(scan.sinograms(), fixed, frame -> own.get(own.size() == 1 ? 0 : frame), spacing);
    }

    private static Hyperstack inside(Scan scan) {
        Hyperstack outside = scan.outside();
        return outside == null
                ? scan.sinograms()
                : Hyperstack.of(
                        scan.shape(),
                        index -> Vectors.toFloats(Vectors.minus(
                                Vectors.toDoubles(scan.sinograms().plane(index)),
                                Vectors.toDoubles(outside.plane(index)))));
    }

    /** Frames of one detector row that are already in memory. */
    public static Problem of(List<Frame> frames, Grid grid) {
        List<Frame> kept = List.copyOf(frames);
        int views = kept.stream()
                .mapToInt(frame -> frame.projector().viewCount())
                .max()
                .orElseThrow();
        int bins = kept.get(0).values().length / kept.get(0).projector().viewCount();
        Shape shape = new Shape(bins, views, 1, kept.size());
        Hyperstack variances = Hyperstack.of(
                shape,
                index -> Vectors.toFloats(IntStream.range(0, shape.planeSize())
                        .mapToDouble(ray -> ray < kept.get(index).values().length
                                ? 1 / kept.get(index).weight(ray)
                                : 1)
                        .toArray()));
        return new Problem(
                Hyperstack.of(shape, index -> Arrays.copyOf(kept.get(index).values(), shape.planeSize())),
                grid,
                index -> kept.get(index).projector(),
                0,
                kept.stream().allMatch(frame -> frame.weights() == null) ? null : new Weighing(variances, 1));
    }

    /** The problem whose values, and whose weights with them, are cut or joined from these. */
    public Problem rearranged(UnaryOperator<Hyperstack> change, IntFunction<Projector> others) {
        return new Problem(
                change.apply(sinograms),
                grid,
                others,
                sliceSpacing,
                weighing == null ? null : weighing.rearranged(change));
    }

    /** With the same weights in every row. */
    public Problem withSharedWeights() {
        return weighing == null
                ? this
                : new Problem(sinograms, grid, projectors, sliceSpacing, weighing.sharedByRows());
    }

    /** The same with another distance between its slices, if they are those of one volume. */
    public Problem withSliceSpacing(double spacing) {
        return isCone() ? this : new Problem(sinograms, grid, projectors, sliceSpacing > 0 ? spacing : 0, weighing);
    }

    /** Whether the result has slices of its own. The projectors then only show the rows as if they were planes. */
    public boolean isCone() {
        return grid.slices() > 0;
    }

    /** A frame for each plane, in ImageJ's order. */
    public List<Frame> everyPlane() {
        List<Integer> all = IntStream.range(0, rows()).boxed().toList();
        return IntStream.range(0, frames())
                .boxed()
                .flatMap(frame -> frame(all, frame).stream())
                .toList();
    }

    public int rows() {
        return sinograms.shape().rows();
    }

    public int frames() {
        return sinograms.shape().steps();
    }

    /** The shape of the reconstruction. */
    public Shape resultShape() {
        return grid.resultOf(sinograms.shape());
    }

    /** One frame of several detector rows. */
    public List<Frame> frame(List<Integer> rows, int frame) {
        Projector projector = projectors.apply(frame);
        return rows.stream()
                .map(row -> measured(sinograms.shape().plane(row, frame), projector))
                .toList();
    }

    /** One plane of the scan, with its frame's projector. */
    public Frame measured(int plane, Projector projector) {
        return new Frame(
                projector,
                Arrays.copyOf(sinograms.plane(plane), projector.rayCount()),
                weighing == null ? null : weighing.weights(plane, projector.rayCount()));
    }

    /** The detector rows, in groups that miss the same measurements in every frame. */
    public List<List<Integer>> rowsByMissingRays() {
        Map<List<BitSet>, List<Integer>> groups = new LinkedHashMap<>();
        for (int row = 0; row < rows(); row++) {
            List<BitSet> pattern = new ArrayList<>();
            for (int frame = 0; rows() > 1 && frame < frames(); frame++) {
                float[] plane = sinograms.plane(sinograms.shape().plane(row, frame));
                BitSet missing = new BitSet();
                for (int ray = 0; ray < plane.length; ray++) {
                    if (!Float.isFinite(plane[ray])) {
                        missing.set(ray);
                    }
                }
                pattern.add(missing);
            }
            groups.computeIfAbsent(pattern, key -> new ArrayList<>()).add(row);
        }
        return List.copyOf(groups.values());
    }

    /** The frames of one detector row, each read when it is asked for. */
    public List<Frame> row(int row) {
        return new AbstractList<>() {
            @Override
            public Frame get(int index) {
                return frame(List.of(row), index).get(0);
            }

            @Override
            public int size() {
                return frames();
            }
        };
    }
}
