package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.io.tree.SparseArray;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.SystemMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** MATLAB variables A and y, with A x(:) = y(:). A is one frame's matrix, or has one on its diagonal for each frame. */
record MatrixScan(Entry group, SparseArray matrix, Entry sinogram, Request request) {
    /** Each sparse matrix with each array that has a value for every row, or failing that, for several frames. */
    static Stream<Candidate> in(Entry group) {
        List<Entry> members = Contents.members(group);
        List<Entry> matrices =
                members.stream().filter(member -> member.sparse().isPresent()).toList();
        return matrices.stream().flatMap(entry -> {
            SparseArray matrix = entry.sparse().orElseThrow();
            List<Entry> fitting = members.stream()
                    .filter(member -> !Contents.isAngles(member) && matrix.rows() > 1)
                    .filter(member -> member.array()
                            .filter(array -> array.size() % matrix.rows() == 0)
                            .isPresent())
                    .toList();
            List<Entry> exact = fitting.stream()
                    .filter(member -> member.numbers().size() == matrix.rows())
                    .toList();
            return (exact.isEmpty() ? fitting : exact)
                    .stream()
                            .map(sinogram -> new Candidate(
                                    "system-matrix",
                                    sinogram.path() + (matrices.size() > 1 ? ":" + entry.name() : ""),
                                    () -> sinogram,
                                    request -> new MatrixScan(group, matrix, sinogram, request).read()));
        });
    }

    private Recording read() {
        NumberArray values = sinogram.numbers();
        Memory.require(24.0 * values.size(), "the size of the sinogram");
        int blocks = blocks();
        int rays = matrix.rows() / blocks;
        int frames = (int) (values.size() / rays);
        Optional<Entry> listed = Contents.angles(Contents.members(group).stream(), count -> true);
        int views =
                views(rays, frames, listed.map(list -> list.numbers().size()).orElse(0L));
        // The matrix has the geometry, so the angles only label the views.
        Optional<AngleSource> angles = request.angles(() -> listed.filter(
                        list -> list.numbers().size() == views || list.numbers().size() == (long) views * frames)
                .map(list -> request.listed(list, list.numbers().all()))
                .or(() -> Optional.of(new AngleSource("0:" + Numbers.text(180.0 / views), AngleUnit.DEGREES))));
        AtomicReference<double[]> all = new AtomicReference<>(new double[0]);
        NumberArray framed = NumberArray.unbroken(
                new int[] {frames, views, rays / views},
                (first, count) -> Arrays.copyOfRange(
                        all.updateAndGet(read -> read.length > 0 ? read : values.all()),
                        (int) first,
                        (int) first + count));
        return Recording.of(Pictures.of(framed, new Axes(2, 1, Axes.ABSENT, 0)), angles, GeometryOptions.NONE)
                .withMatrix(() -> split(blocks));
    }

    /** A column of the sinogram is one view, unless it is a whole frame and the angles tell of several. */
    private int views(int rays, int frames, long angles) {
        int[] extent = sinogram.numbers().extent();
        int column = extent[extent.length - 1];
        if (column > 1 && column < rays && rays % column == 0) {
            return rays / column;
        }
        long perFrame = angles % frames == 0 ? angles / frames : angles;
        return perFrame > 0 && rays % perFrame == 0 ? (int) perFrame : 1;
    }

    /** The most blocks, each for a square image, that leave no entry off the diagonal. */
    private int blocks() {
        boolean oblong = group.has("xSize", "ySize")
                && !group.member("xSize").number().equals(group.member("ySize").number());
        for (int size = 2; !oblong && (long) size * size <= matrix.columns(); size++) {
            int pixels = size * size;
            int blocks = matrix.columns() / pixels;
            if (matrix.columns() % pixels == 0 && matrix.rows() % blocks == 0) {
                request.progress().update("Reading the system matrix", 0);
                int rays = matrix.rows() / blocks;
                boolean[] astray = {false};
                matrix.forEach((row, column, value) -> astray[0] |= row / rays != column / pixels);
                if (!astray[0]) {
                    return blocks;
                }
            }
        }
        throw new BadInputException(
                "The system matrix's " + matrix.columns() + " columns are not the pixels of square frames. "
                        + "Save one for a square grid, with a block on its diagonal for each frame.");
    }

    private SystemMatrix split(int blocks) {
        int rays = matrix.rows() / blocks;
        int pixels = matrix.columns() / blocks;
        int size = (int) Math.round(Math.sqrt(pixels));
        int[][] starts = new int[blocks][rays + 1];
        matrix.forEach((row, column, value) -> starts[row / rays][row % rays + 1]++);
        Arrays.stream(starts).forEach(counts -> Arrays.parallelPrefix(counts, Integer::sum));
        Memory.require(
                8.0 * Arrays.stream(starts).mapToLong(block -> block[rays]).sum(), "the size of the system matrix");
        List<SystemMatrix.Rows> frames = Arrays.stream(starts)
                .map(block -> new SystemMatrix.Rows(block, new int[block[rays]], new float[block[rays]]))
                .toList();
        int[] filled = new int[matrix.rows()];
        matrix.forEach((row, column, value) -> {
            SystemMatrix.Rows frame = frames.get(row / rays);
            int entry = frame.starts()[row % rays] + filled[row]++;
            // MATLAB numbers the pixels down each column first.
            int pixel = column % pixels;
            frame.pixels()[entry] = pixel % size * size + pixel / size;
            frame.weights()[entry] = (float) value;
        });
        return new SystemMatrix(size, frames);
    }
}
