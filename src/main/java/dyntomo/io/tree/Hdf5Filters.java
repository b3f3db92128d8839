package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** The filters that a dataset's chunks went through, in the order of writing. */
record Hdf5Filters(Path file, List<FilterInfo> steps) {
    private static final int FLETCHER = 3;
    private static final int MODULUS = 65_535;
    /** A file need not name its filters. */
    private static final Map<Integer, String> NAMES =
            Map.of(4, "szip", 5, "nbit", 6, "scaleoffset", 307, "bzip2", 32001, "blosc", 32015, "zstd");

    static Hdf5Filters of(Hdf5Object dataset) {
        return new Hdf5Filters(
                dataset.storage().file(),
                dataset.message(Hdf5Object.FILTERS)
                        .map(message -> new FilterPipelineMessage(message, new BitSet()).getFilters())
                        .orElse(List.of()));
    }

    boolean isEmpty() {
        return steps.isEmpty();
    }

    void check() {
        for (FilterInfo step : steps) {
            try {
                FilterManager.getPipeline(List.of(step));
            } catch (HdfFilterException unknown) {
                String name = NAMES.getOrDefault(step.getId(), step.getName()).replaceFirst("(?s)[;:].*", "");
                throw new BadInputException(
                        InputFiles.describe(file) + " is packed with HDF5 filter " + step.getId() + ", "
                                + BadInputException.quote(name)
                                + ", which cannot be read. Rewrite it with h5repack -f GZIP=1.",
                        unknown);
            }
        }
    }

    /** A chunk skips a filter that would not have made it smaller. */
    byte[] decode(byte[] stored, BitSet skipped) {
        byte[] bytes = stored;
        for (int index = steps.size() - 1; index >= 0; index--) {
            FilterInfo step = steps.get(index);
            if (!skipped.get(index)) {
                bytes = step.getId() == FLETCHER
                        ? verified(bytes)
                        : FilterManager.getPipeline(List.of(step)).decode(bytes);
            }
        }
        return bytes;
    }

    /** Checks Fletcher's sums and takes them off, which the library does not. */
    private static byte[] verified(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        int low = 0;
        int high = 0;
        for (int index = 0; index < length; index += 2) {
            int word = (bytes[index] & 0xFF) << 8 | (index + 1 < length ? bytes[index + 1] & 0xFF : 0);
            low = (low + word) % MODULUS;
            high = (high + low) % MODULUS;
        }
        ByteBuffer sums = ByteBuffer.wrap(bytes, length, Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        Limits.requireSound(
                sums.getChar() % MODULUS == low && sums.getChar() % MODULUS == high, "a chunk with a wrong checksum");
        return Arrays.copyOf(bytes, length);
    }
}
