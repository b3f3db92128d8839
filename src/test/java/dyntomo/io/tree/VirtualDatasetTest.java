package dyntomo.io.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VirtualDatasetTest {
    @ParameterizedTest
    @ValueSource(strings = {"whole", "joined", "interleaved", "reshaped", "irregular", "nested", "growing", "series"})
    void theValuesAreThoseThatHdf5Reads(String name) {
        for (String stored : List.of("virtual.h5", "virtual-latest.h5")) {
            try (TreeFile file = Trees.stored(stored)) {
                Entry virtual = Trees.at(file, "sound/" + name);
                NumberArray answer = Trees.at(file, "answers/" + name).numbers();
                assertEquals(Optional.empty(), virtual.fault());
                assertArrayEquals(answer.extent(), virtual.numbers().extent());
                assertArrayEquals(answer.all(), virtual.numbers().all());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "no_file, '\"lost.h5\", which is missing'",
        "no_dataset, '\"lost\", which'",
        "gap, '\"picture_3\", which'",
        "short, too short",
        "short_all, too short",
        "remote, not a local file",
        "hen, its own source"
    })
    void aBadSourceLeavesTheExtentAndRefusesTheValues(String name, String cause) {
        try (TreeFile file = Trees.stored("virtual.h5")) {
            Entry virtual = Trees.at(file, "broken/" + name);
            assertArrayEquals(new int[] {5, 3, 4}, virtual.numbers().extent());
            assertTrue(
                    virtual.fault().orElseThrow().contains(cause),
                    virtual.fault().toString());
            Trees.assertRefused(cause, virtual::number);
        }
    }

    @Test
    void hundredsOfSourcesAreReadAndListed(@TempDir Path folder) throws IOException {
        Set<Path> all = new HashSet<>(List.of(Trees.copy("virtual.h5", folder).toRealPath()));
        for (int part = 0; part < 300; part++) {
            all.add(Files.copy(Trees.STORED.resolve("sources.h5"), folder.resolve("part_" + part + ".h5"))
                    .toRealPath());
        }
        try (TreeFile file = TreeFile.open(folder.resolve("virtual.h5"))) {
            assertEquals(all, file.files());
            assertArrayEquals(
                    IntStream.range(0, 300 * 12)
                            .mapToDouble(index -> 100 + index % 12)
                            .toArray(),
                    Trees.at(file, "many").numbers().all());
        }
    }

    @Test
    void theSecondVersionOfMappingsSharesNamesAndTheThirdOfSelectionsIsNarrow() {
        ByteBuffer bytes = ByteBuffer.allocate(200).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put((byte) 1).putLong(2).put("\0a%%.h5\0data\0".getBytes(StandardCharsets.US_ASCII));
        // Two blocks of three, five apart from 1, go to the boxes 0 to 1 and 4 to 7.
        shorts(bytes.putInt(2).putInt(3).put((byte) 1).put((byte) 2).putInt(1), 1, 5, 2, 3);
        shorts(bytes.putInt(2).putInt(3).put((byte) 0).put((byte) 2).putInt(1), 2, 0, 1, 4, 7);
        bytes.put((byte) 6).putLong(0);
        bytes.putInt(3).putInt(1).putLong(0).putInt(3).putInt(1).putLong(0);
        List<Mapping> mappings = Mapping.parse(bytes.flip(), Long.BYTES);
        assertEquals(new Hdf5Link.Named("a%.h5", "/data"), mappings.get(0).link(0));
        assertEquals(new Hdf5Link.Named(".", "/data"), mappings.get(1).link(0));
        assertArrayEquals(new int[] {1, 2, 3, 6, 7, 8}, places(mappings.get(0).source()));
        assertArrayEquals(new int[] {0, 1, 4, 5, 6, 7}, places(mappings.get(0).target()));
    }

    private static void shorts(ByteBuffer bytes, int... values) {
        Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    }

    private static int[] places(Mapping.Pick pick) {
        Selection selection = pick.in(new int[] {9});
        int[] places = new int[(int) selection.size()];
        Arrays.setAll(places, number -> {
            int[] place = new int[1];
            selection.locate(number, place);
            return place[0];
        });
        return places;
    }
}
