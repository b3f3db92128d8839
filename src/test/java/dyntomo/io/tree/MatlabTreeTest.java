package dyntomo.io.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

class MatlabTreeTest {
    @ParameterizedTest
    @ValueSource(strings = {"frames-5.mat", "frames-73.mat"})
    void aStructureArrayHasItsElementsInMatlabsOrder(String name) {
        try (TreeFile file = Trees.stored(name)) {
            Entry frames = Trees.at(file, "frames");
            assertEquals(List.of(), frames.names());
            assertEquals(
                    4,
                    frames.elements().stream().map(Entry::identity).distinct().count());
            for (int index = 0; index < 4; index++) {
                Entry frame = frames.elements().get(index);
                Entry angles = frame.find("parameters/angles").orElseThrow();
                NumberArray sinogram = frame.member("sinogram").numbers();
                assertEquals(List.of("parameters", "sinogram", "type"), frame.names());
                assertEquals("/frames(" + (index + 1) + ")/parameters/angles", angles.path());
                assertEquals(Optional.of("gel"), frame.member("type").text());
                assertArrayEquals(new double[] {index, 90}, angles.numbers().all());
                assertArrayEquals(new int[] {3, 2}, sinogram.extent());
                double first = 10.0 * index;
                assertArrayEquals(
                        DoubleStream.of(0, 3, 1, 4, 2, 5)
                                .map(value -> first + value)
                                .toArray(),
                        sinogram.all());
                assertEquals(List.of(), frame.member("parameters").elements());
            }
        }
    }

    @Test
    void aStructureThatHoldsACellIsNoStructureArray() {
        try (TreeFile file = Trees.stored("frames-73.mat")) {
            assertEquals(List.of("cell"), Trees.at(file, "plain").names());
            assertEquals(List.of(), Trees.at(file, "plain").elements());
        }
    }

    @ParameterizedTest
    @CsvSource({"0, true", "0, false", "1, true", "1, false"})
    void bothByteOrdersAreReadPlainOrCompressed(int level, boolean big, @TempDir Path folder) throws IOException {
        Path path = write(mixed(), level, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, folder);
        try (TreeFile file = TreeFile.open(path)) {
            assertEquals(Set.of(path.toRealPath()), file.files());
            assertArrayEquals(
                    new double[] {0, 65_535}, Trees.at(file, "counts").numbers().all());
            assertEquals(Optional.of("µm"), Trees.at(file, "scan/unit").text());
            assertEquals(Optional.empty(), Trees.at(file, "scan/cell").array());
            assertEquals(Optional.empty(), Trees.at(file, "scan/complex").array());
            assertEquals(
                    Optional.of(-7.5),
                    Trees.at(file, "scan/frames")
                            .elements()
                            .get(1)
                            .member("time")
                            .number());
        }
    }

    @Test
    void largeValuesAreLeftPackedUntilTheyAreRead(@TempDir Path folder) throws IOException {
        Matrix large = Mat5.newMatrix(600, 500);
        IntStream.range(0, 300_000).forEach(index -> large.setDouble(index, index));
        Struct scan = Mat5.newStruct()
                .set("before", large)
                .set("pitch", Mat5.newScalar(2))
                .set("after", large);
        Path path = write(Mat5.newMatFile().addArray("scan", scan), 1, ByteOrder.LITTLE_ENDIAN, folder);
        try (TreeFile file = TreeFile.open(path)) {
            assertArrayEquals(
                    IntStream.range(0, 300_000).asDoubleStream().toArray(),
                    Trees.at(file, "scan/after").numbers().all());
        }
        // Only a reading of the last array comes to the checksum at the end.
        byte[] bytes = Files.readAllBytes(path);
        bytes[bytes.length - 1]++;
        try (TreeFile file = TreeFile.open(Files.write(path, bytes))) {
            assertEquals(Optional.of(2.0), Trees.at(file, "scan/pitch").number());
            assertArrayEquals(
                    new int[] {500, 600}, Trees.at(file, "scan/after").numbers().extent());
            Trees.assertRefused("damaged", Trees.at(file, "scan/before")::number);
        }
    }

    /** Variables of several kinds. */
    static MatFile mixed() {
        Matrix counts = Mat5.newMatrix(1, 2, MatlabType.UInt16);
        counts.setLong(1, 65_535);
        Struct scan = Mat5.newStruct()
                .set("cell", Mat5.newCell(1, 1).set(0, Mat5.newScalar(1)))
                .set("complex", Mat5.newComplexScalar(1, 2))
                .set("frames", Mat5.newStruct(1, 2).set("time", 1, Mat5.newScalar(-7.5)))
                .set("unit", Mat5.newString("µm"));
        return Mat5.newMatFile().addArray("counts", counts).addArray("scan", scan);
    }

    static Path write(MatFile content, int level, ByteOrder order, Path folder) throws IOException {
        Path file = folder.resolve("written.mat");
        try (Sink sink = Sinks.newStreamingFile(file.toFile()).order(order)) {
            Mat5.newWriter(sink).setDeflateLevel(level).writeMat(content);
        }
        return file;
    }
}
