package dyntomo.io.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Hdf5KindsTest {
    @ParameterizedTest
    @CsvSource({
        "u1, 0, 255",
        "u2, 0, 65535",
        "u4, 0, 4294967295",
        "u8, 0, 0x1p64",
        "i1, -128, 127",
        "i2, -32768, 32767",
        "i4, -2147483648, 2147483647",
        "i8, -0x1p63, 0x1p63",
        "f2, -0x1p-24, 65504",
        "f4, -0x1p-24, 65504",
        "f8, -0x1p-24, 65504"
    })
    void numbersKeepTheirRangeInBothByteOrders(String type, double lowest, double highest) {
        assertArrayEquals(new double[] {lowest, 1, highest}, values("little/" + type));
        assertArrayEquals(new double[] {lowest, 1, highest}, values("big/" + type));
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0", "enum, -1", "scalar, 1.3"})
    void singleNumbersAreReadFromDatasetsAndAttributes(String name, String value) {
        try (TreeFile file = Trees.stored("kinds.h5")) {
            assertEquals(
                    Optional.of((double) Float.parseFloat(value)),
                    Trees.at(file, name).number());
            assertEquals(Optional.of(value), file.root().attribute(name));
        }
    }

    @ParameterizedTest
    @CsvSource({"fixed, µm", "variable, µm", "one_fixed, mm", "one_variable, mm", "compound,"})
    void textsAreReadFromDatasetsAndAttributes(String name, @Nullable String text) {
        try (TreeFile file = Trees.stored("kinds.h5")) {
            assertEquals(Optional.ofNullable(text), Trees.at(file, name).text());
            assertEquals(Optional.ofNullable(text), file.root().attribute(name));
            assertEquals(Optional.empty(), Trees.at(file, name).array());
        }
    }

    @Test
    void namedTypesAndChunkedTextsAreRead() {
        assertArrayEquals(new double[] {40_000}, values("of_named_type"));
        try (TreeFile file = Trees.stored("kinds.h5")) {
            assertEquals(Optional.of("Half"), Trees.at(file, "chunked_text").text());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"unwritten", "unwritten_chunks", "unwritten_chunk"})
    void picturesThatWereNeverWrittenAreMissing(String name) {
        assertEquals(
                Set.of(Double.NaN),
                Set.copyOf(Arrays.stream(values(name)).distinct().boxed().toList()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed_index", "extensible_index"})
    void chunksKeepTheirPlacesAmongGaps(String name) {
        double[] values = values(name);
        double[] expected = Values.missing(values.length);
        IntStream.of(2, 5, 100, 1050, values.length - 1).forEach(index -> expected[index] = index);
        assertArrayEquals(expected, values);
    }

    @Test
    void anArrayMayGrowAlongALaterAxis() {
        try (TreeFile file = Trees.stored("hollow.h5")) {
            assertArrayEquals(
                    IntStream.range(0, 16)
                            .mapToDouble(index -> index % 5 == 0 ? 1 : 0)
                            .toArray(),
                    Trees.at(file, "widening").numbers().all());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"deflate", "lzf", "fletcher"})
    void filtersAreUndone(String name) {
        assertArrayEquals(
                IntStream.range(60_000, 60_150).mapToDouble(value -> value & -4).toArray(), values(name));
    }

    @ParameterizedTest
    @CsvSource({"scaleoffset, 6", "zstd, 32015"})
    void anUnknownFilterIsNamed(String name, int number) {
        try (TreeFile file = Trees.stored("kinds.h5")) {
            Entry entry = Trees.at(file, name);
            assertEquals(2, entry.numbers().rank());
            assertTrue(entry.fault().orElseThrow().contains(name));
            Trees.assertRefused("filter " + number, entry::number);
        }
    }

    @Test
    void aChunkThatFailsItsChecksumIsRefused(@TempDir Path folder) throws IOException {
        // The values 60000 to 60003 are all stored as 60000.
        String bytes = Files.readString(Trees.STORED.resolve("kinds.h5"), StandardCharsets.ISO_8859_1);
        Path changed = Files.writeString(
                folder.resolve("changed.h5"), bytes.replace("`ê`ê`ê`ê", "`ê`êaê`ê"), StandardCharsets.ISO_8859_1);
        try (TreeFile file = TreeFile.open(changed)) {
            Trees.assertRefused("checksum", Trees.at(file, "fletcher")::number);
        }
    }

    @Test
    void theChunkIndexIsNotNeededForTheExtent(@TempDir Path folder) throws IOException {
        String bytes = Files.readString(Trees.STORED.resolve("kinds.h5"), StandardCharsets.ISO_8859_1);
        Path changed = Files.writeString(
                folder.resolve("changed.h5"), bytes.replace("EAHD", "lost"), StandardCharsets.ISO_8859_1);
        try (TreeFile file = TreeFile.open(changed)) {
            Entry entry = Trees.at(file, "extensible_index");
            assertEquals(140_000, entry.numbers().size());
            assertEquals(Optional.empty(), entry.fault());
            Trees.assertRefused("damaged", entry::number);
        }
    }

    @Test
    void rawFilesAreReadAndListed(@TempDir Path folder) throws IOException {
        Path holder = Trees.copy("kinds.h5", folder).toRealPath();
        Path first = Files.write(holder.resolveSibling("first.raw"), new byte[] {9, 9, 0, 1, 0, 2, 1, 9});
        Path second = Files.write(holder.resolveSibling("second.raw"), new byte[] {3, 0, 4, 0, 5, 0, 6});
        try (TreeFile file = TreeFile.open(holder)) {
            assertEquals(Set.of(holder, first, second), file.files());
            assertArrayEquals(
                    new double[] {1, 2, 259, 4, 5, 6},
                    Trees.at(file, "raw").numbers().all());
        }
        Files.write(second, new byte[6]);
        try (TreeFile file = TreeFile.open(holder)) {
            assertTrue(Trees.at(file, "raw").fault().orElseThrow().contains("second.raw is cut short"));
        }
    }

    @Test
    void linkedFilesAreListedEvenIfTheyAreDamaged(@TempDir Path folder) throws IOException {
        Path holder = Trees.copy("links.nxs", folder).toRealPath();
        try (TreeFile file = TreeFile.open(holder)) {
            assertEquals(Set.of(holder), file.files());
        }
        Path images = Files.writeString(holder.resolveSibling("images.h5"), "damaged");
        try (TreeFile file = TreeFile.open(holder)) {
            assertEquals(Set.of(holder, images), file.files());
        }
    }

    private static double[] values(String path) {
        try (TreeFile file = Trees.stored("kinds.h5")) {
            return Trees.at(file, path).numbers().all();
        }
    }
}
