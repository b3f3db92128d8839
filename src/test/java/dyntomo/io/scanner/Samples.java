package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.IJ;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;

/** Writes small files, and imports them through the shell. */
final class Samples {
    static final Path STORED = Path.of("src/test/resources/scanner");

    /** What an import gave. */
    record Result(Scan scan, Map<String, String> printed, String messages) {
        void assertSaid(String words) {
            assertTrue(messages.contains(words), messages);
        }

        Result assertQuiet() {
            assertFalse(messages.contains("Warning"), messages);
            return this;
        }
    }

    private final Path folder;

    Samples(Path folder) {
        this.folder = folder;
    }

    /** A value that tells where it belongs. */
    static float code(int bin, int view, int plane) {
        return bin + 100 * view + 10_000 * plane;
    }

    static Hyperstack coded(Shape shape) {
        return Hyperstack.of(shape, plane -> {
            float[] values = new float[shape.planeSize()];
            for (int ray = 0; ray < values.length; ray++) {
                values[ray] = code(ray % shape.width(), ray / shape.width(), plane);
            }
            return values;
        });
    }

    static float[][][] cube(int slowest, int middle, int fastest, ToDoubleFunction<int[]> value) {
        float[][][] cube = new float[slowest][middle][fastest];
        for (int index = 0; index < slowest * middle * fastest; index++) {
            int[] at = {index / fastest / middle, index / fastest % middle, index % fastest};
            cube[at[0]][at[1]][at[2]] = (float) value.applyAsDouble(at);
        }
        return cube;
    }

    static Matrix matrix(IntToDoubleFunction value, int... lengths) {
        Matrix matrix = Mat5.newMatrix(lengths);
        IntStream.range(0, matrix.getNumElements())
                .forEach(index -> matrix.setDouble(index, value.applyAsDouble(index)));
        return matrix;
    }

    Path hdf5(Consumer<WritableGroup> content) {
        Path file = folder.resolve("scan é.h5");
        try (WritableHdfFile root = HdfFile.write(file)) {
            content.accept(root);
        }
        return file;
    }

    Path matlab5(MatFile content) throws IOException {
        Path file = folder.resolve("scan.mat");
        Mat5.writeToFile(content, file.toFile());
        return file;
    }

    /** An HDF5 file behind MATLAB's header, with the superblock's base and end moved to match. */
    Path matlab73(Consumer<WritableGroup> content) throws IOException {
        byte[] plain = Files.readAllBytes(hdf5(content));
        ByteBuffer superblock = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
        superblock.putLong(12, 512).putLong(28, plain.length + 512L);
        superblock.putInt(44, ChecksumUtils.checksum(Arrays.copyOf(plain, 44)));
        byte[] header = Arrays.copyOf("MATLAB 7.3 MAT-file".getBytes(StandardCharsets.US_ASCII), 512);
        return Files.write(Files.write(folder.resolve("scan.mat"), header), plain, StandardOpenOption.APPEND);
    }

    Path output() {
        return folder.resolve("output.tif");
    }

    Fixtures.Outcome attempt(String command, Path input, String... keys) {
        return Fixtures.attempt(
                Stream.concat(Stream.of(command, "input=" + input, "output=" + output()), Stream.of(keys))
                        .toArray(String[]::new));
    }

    /** The planes that a command makes. */
    Hyperstack run(String command, Path input, String... keys) {
        Fixtures.Outcome outcome = attempt(command, input, keys);
        assertEquals(0, outcome.status(), outcome.messages());
        return Movie.copyOf(Fixtures.planes(output()));
    }

    Result imported(Path input, String... keys) {
        Fixtures.Outcome outcome = attempt("import", input, keys);
        assertEquals(0, outcome.status(), outcome.messages());
        return new Result(
                StoredGeometry.scan(IJ.openImage(output().toString())), outcome.printed(), outcome.messages());
    }

    Fixtures.Outcome inspected(Path input, String... keys) {
        return Fixtures.run(Stream.concat(Stream.of("inspect", "input=" + input), Stream.of(keys))
                .toArray(String[]::new));
    }

    /** A line integral that tells where it belongs, and is small enough to come from counts. */
    static double integral(int bin, int view, int row) {
        return 0.01 * bin + 0.1 * view + 0.004 * row;
    }

    static void assertIntegrals(Shape shape, Hyperstack sinograms) {
        assertEquals(shape, sinograms.shape());
        for (int row = 0; row < shape.slices(); row++) {
            for (int ray = 0; ray < shape.planeSize(); ray++) {
                assertEquals(
                        integral(ray % shape.width(), ray / shape.width(), row),
                        sinograms.plane(row)[ray],
                        1e-5);
            }
        }
    }

    static void assertSameScan(Scan expected, Scan actual, double tolerance) {
        assertEquals(expected.geometry(), actual.geometry());
        assertEquals(expected.shape(), actual.shape());
        assertArrayEquals(
                asOnePlane(expected.sinograms()).plane(0),
                asOnePlane(actual.sinograms()).plane(0),
                (float) tolerance);
    }

    /** Back-projects a scanner's file of {@link Balls#LOPSIDED} with no key but the grid's. */
    void assertLopsided(Path input, double mostError) {
        Hyperstack volume = run("static", input, "method=fbp", "size=32", "slices=24", "pixel=1");
        Hyperstack truth = Balls.LOPSIDED.truth(new Grid(32, 1).withSlices(24, 0), 1);
        assertEquals(0, Fixtures.error(asOnePlane(volume), asOnePlane(truth)), mostError);
    }

    static Hyperstack asOnePlane(Hyperstack planes) {
        Shape shape = planes.shape();
        FloatBuffer all = FloatBuffer.allocate(shape.planeSize() * shape.planes());
        IntStream.range(0, shape.planes()).mapToObj(planes::plane).forEach(all::put);
        return Hyperstack.of(new Shape(shape.planeSize(), shape.planes(), 1, 1), plane -> all.array());
    }

    void assertRefused(String cause, Path input, String... keys) {
        Fixtures.Outcome outcome = attempt("import", input, keys);
        assertEquals(2, outcome.status(), outcome.messages());
        assertTrue(outcome.messages().contains(cause), outcome.messages());
    }
}
