package dyntomo.shell;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.io.Tiffs;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.ImagePlus;
import ij.plugin.FileInfoVirtualStack;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shell in processes of its own, which can be killed, and given little memory or disk. */
class LargeJobTest {
    @TempDir
    Path folder;

    @Test
    void aKilledJobGoesOnToTheSamePixels() throws Exception {
        String[] job = {
            "reconstruct",
            "couple_rows=false",
            "input=" + scan(12, 8),
            "size=48",
            "output=" + folder.resolve("movie.tif")
        };
        Process process = start("", "-Xmx256m", job);
        while (process.isAlive() && files().stream().noneMatch(name -> name.equals("part-1.raw"))) {
            Thread.sleep(5);
        }
        process.destroyForcibly().waitFor();
        assertFalse(files().contains("movie.tif"));
        assertTrue(Fixtures.run(job).messages().contains("Going on from"));
        assertEquals(Set.of("scan.tif", "log.txt", "movie.tif"), files());
        Hyperstack resumed = Movie.copyOf(Fixtures.planes(folder.resolve("movie.tif")));
        assertEquals("", Fixtures.run(job).messages().replaceAll(".*%\\R", ""));
        Fixtures.assertSamePixels(Fixtures.planes(folder.resolve("movie.tif")), resumed);
    }

    /** The limit on the size of files, in KB, stands in for a full disk. It stops a part, or else the result. */
    @ParameterizedTest
    @CsvSource({"20, false", "100, true"})
    void aFullDiskIsToldAndHarmsNothing(int kilobytes, boolean partsFit) throws Exception {
        Path output = Files.writeString(folder.resolve("movie.tif"), "an earlier result");
        String[] job = {
            "reconstruct", "couple_rows=false", "input=" + scan(8, 8), "size=32", "effort=fast", "output=" + output
        };
        assertEquals(2, start("ulimit -f " + kilobytes + ";", "-Xmx256m", job).waitFor(), log());
        assertTrue(log().contains("Free some space") && !log().contains("\tat "), log());
        assertEquals(partsFit, log().contains("8 of 8 parts are kept"), log());
        assertEquals("an earlier result", Files.readString(output));
        assertTrue(files().stream().noneMatch(name -> name.endsWith(".part")), files().toString());
        assertEquals(partsFit, Fixtures.run(job).messages().contains("Going on from 8 of 8"));
        assertEquals(Set.of("scan.tif", "log.txt", "movie.tif"), files());
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "smooth rank=10 sigma=1 length=20 noise=1 model_noise=1 nonnegative=false"})
    void aResultMayBeLargerThanTheHeap(String method) throws Exception {
        String line = method + " input=" + scan(1, 300) + " size=256 output=" + folder;
        assertEquals(
                0, start("", "-Xmx48m", (line + "/small-heap.tif").split(" ")).waitFor(), log());
        assertTrue(Files.size(folder.resolve("small-heap.tif")) > 75_000_000);
        Fixtures.run((line + "/large-heap.tif").split(" "));
        Fixtures.assertSamePixels(
                Fixtures.planes(folder.resolve("large-heap.tif")), Fixtures.planes(folder.resolve("small-heap.tif")));
    }

    @Test
    void aResultPastFourGigabytesOpensAsAVirtualStack() throws IOException {
        Shape shape = new Shape(1024, 1024, 10, 103);
        Path file = folder.resolve("large.tif");
        ImagePlus image = Images.virtual("large", Hyperstack.of(shape, plane -> {
            float[] values = new float[shape.planeSize()];
            values[5] = plane;
            return values;
        }));
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            Tiffs.write(image, skippingZeros(sparse));
            sparse.setLength(sparse.getFilePointer());
        }
        assertTrue(Files.size(file) > 1L << 32);
        for (ImagePlus opened :
                List.of(PictureFile.open(file).image(), FileInfoVirtualStack.openVirtual(file.toString()))) {
            assertTrue(opened.getStack().isVirtual());
            assertArrayEquals(new int[] {1024, 1024, 1, 10, 103}, opened.getDimensions());
            assertEquals(1029, opened.getStack().getProcessor(1030).getf(5));
        }
    }

    /** Leaves holes in the file, so that the test takes little disk. */
    private static OutputStream skippingZeros(RandomAccessFile file) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                file.write(value);
            }

            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                if (Arrays.equals(bytes, from, from + length, new byte[length], 0, length)) {
                    file.seek(file.getFilePointer() + length);
                } else {
                    file.write(bytes, from, length);
                }
            }
        };
    }

    private Path scan(int rows, int frames) {
        Scan scan =
                Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 32, frames, 4).scan(), rows);
        return Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
    }

    private Process start(String limits, String heap, String... job) throws IOException {
        assumeTrue(Files.exists(Path.of("/bin/bash")), "Needs bash");
        List<String> words = new ArrayList<>(List.of(
                "/bin/bash",
                "-c",
                limits + "exec \"$@\"",
                "bash",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                heap,
                "-XX:-UsePerfData",
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path"),
                Shell.class.getName()));
        words.addAll(List.of(job));
        return new ProcessBuilder(words)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log.txt").toFile())
                .start();
    }

    private String log() throws IOException {
        return Files.readString(folder.resolve("log.txt"));
    }

    /** The names of all files, at any depth. Files may come and go meanwhile. */
    private Set<String> files() {
        Set<String> names = new HashSet<>();
        Deque<File> open = new ArrayDeque<>(List.of(folder.toFile()));
        while (!open.isEmpty()) {
            for (File inside : Objects.requireNonNullElse(open.remove().listFiles(), new File[0])) {
                names.add(inside.getName());
                open.add(inside);
            }
        }
        return names;
    }
}
