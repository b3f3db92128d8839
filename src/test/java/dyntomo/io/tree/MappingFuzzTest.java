package dyntomo.io.tree;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Damages the lists of mappings alone, since in a file their checksum would stop nearly every change. */
class MappingFuzzTest extends FuzzContract {
    private static final Path HOLDER = Trees.STORED.resolve("virtual.h5");

    /** Each sample is the dataset's extent, a byte an axis after their number, and then its list. */
    @Override
    protected List<byte[]> samples(Path folder) {
        List<byte[]> samples = new ArrayList<>();
        for (String stored : List.of("virtual.h5", "virtual-latest.h5")) {
            try (TreeFile file = Trees.stored(stored)) {
                for (String name : Trees.at(file, "sound").names()) {
                    Hdf5Entry entry = (Hdf5Entry) Trees.at(file, "sound/" + name);
                    Hdf5Layout.Virtual layout = (Hdf5Layout.Virtual) Hdf5Layout.of(entry.object());
                    ByteBuffer list = entry.object().storage().fromHeap(layout.pointer());
                    int[] extent = entry.numbers().extent();
                    ByteBuffer sample = ByteBuffer.allocate(1 + extent.length + list.remaining());
                    sample.put((byte) extent.length);
                    Arrays.stream(extent).forEach(length -> sample.put((byte) length));
                    samples.add(sample.put(list).array());
                }
            }
        }
        return samples;
    }

    @Override
    protected void read(Path file) throws IOException {
        ByteBuffer bytes = Bytes.view(ByteBuffer.wrap(Files.readAllBytes(file)));
        try (Hdf5Files files = new Hdf5Files(HOLDER)) {
            Hdf5Object holder = ((Hdf5Entry) files.root()).object();
            VirtualLayout layout = Limits.guarded(file, () -> {
                int[] extent = new int[Math.max(1, bytes.get() & 3)];
                Arrays.setAll(extent, axis -> bytes.get() & 31);
                return new VirtualLayout(files, holder, "damaged", extent, Mapping.parse(bytes, Long.BYTES));
            });
            Limits.guarded(file, layout::sources);
            Limits.guarded(file, layout::values)
                    .map(Values::array)
                    .ifPresent(array -> assertTrue(
                            (array.size() < 10_000 ? array.all() : array.tiles().apply(new int[array.rank()])).length
                                    > 0));
        }
    }
}
