package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Require;
import dyntomo.io.InputFiles;
import dyntomo.linalg.Vectors;
import io.jhdf.AbstractNode;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Reads the numbers of an HDF5 dataset in the pieces that they are stored in. */
record Hdf5Values(Hdf5Files.Place place, Dataset dataset) {
    private static final int IMPLICIT_INDEX = 2;
    private static final int EXTENSIBLE_INDEX = 4;
    /** The dataset as an array, once the file is seen to hold what it claims. */
    Optional<NumberArray> array(String path) {
        if (!(dataset.getDataType() instanceof FixedPoint || dataset.getDataType() instanceof FloatingPoint)) {
            return Optional.empty();
        }
        int[] extent = dataset.isScalar() ? new int[] {1} : Limits.extent(path, dataset.getDimensionsAsLong());
        if (NumberArray.product(extent) == 0 || dataset.isEmpty()) {
            return Optional.empty();
        }
        if (dataset instanceof ChunkedDataset chunked) {
            return Optional.of(chunks(chunked, extent));
        }
        if (dataset instanceof ContiguousDataset whole) {
            if (dataset.getSizeInBytes() > storage().size() - whole.getDataAddress()) {
                throw Limits.cutShort(place.file());
            }
            int width = dataset.getDataType().getSize();
            return Optional.of(NumberArray.unbroken(
                    extent,
                    (first, count) -> Limits.guarded(
                            place.file(),
                            () -> decode(
                                    storage()
                                            .readBufferFromAddress(
                                                    whole.getDataAddress() + first * width, count * width),
                                    count))));
        }
        // A compact dataset lies in its header, which has at most 64 kB.
        if (dataset.getSizeInBytes() > 1 << 16) {
            throw Limits.cutShort(place.file());
        }
        double[] values = doubles(dataset.getDataFlat());
        return Optional.of(NumberArray.unbroken(
                extent, (first, count) -> Arrays.copyOfRange(values, (int) first, (int) first + count)));
    }

    private NumberArray chunks(ChunkedDataset chunked, int[] extent) {
        // A scan that lost some images has no chunks for them, but one that lacks most is not what it claims.
        double packing = dataset.getFilters().isEmpty() ? 2 : Limits.BEST_COMPRESSION;
        if (dataset.getSizeInBytes()
                > packing * Math.min(dataset.getStorageInBytes(), storage().size())) {
            throw Limits.cutShort(place.file());
        }
        int[] tile = Arrays.copyOf(chunked.getChunkDimensions(), extent.length);
        long count = NumberArray.product(tile);
        Require.within("the size of a chunk in the file", count, 1, Limits.LONGEST_AXIS);
        if (wouldMisplace(chunked, extent, tile)) {
            throw new BadInputException(
                    InputFiles.describe(place.file()) + " has a growing array whose chunks cannot be placed safely. "
                            + "Rewrite it with h5repack -l CONTI.");
        }
        return new NumberArray(
                extent,
                tile,
                corner -> Limits.guarded(place.file(), () -> {
                    Memory.require(24.0 * count, "the size of the file's chunks");
                    try {
                        return decode(ByteBuffer.wrap(chunked.getDecompressedChunk(corner)), (int) count);
                    } catch (RuntimeException failure) {
                        if (isWritten(chunked, corner)) {
                            throw failure;
                        }
                        return DoubleStream.generate(() -> Double.NaN)
                                .limit(count)
                                .toArray();
                    }
                }));
    }

    /**
     * Three of HDF5's indexes place a chunk by its number. The library counts as if the array could not grow,
     * and skips the gaps in an extensible index, which then leaves the last chunk's place empty.
     */
    private boolean wouldMisplace(ChunkedDataset chunked, int[] extent, int[] tile) {
        DataLayoutMessage layout = ((AbstractNode) dataset).getHeader().getMessageOfType(DataLayoutMessage.class);
        int index =
                layout instanceof DataLayoutMessage.ChunkedDataLayoutMessageV4 recent ? recent.getIndexingType() : 0;
        if (index < IMPLICIT_INDEX || index > EXTENSIBLE_INDEX) {
            return false;
        }
        long[] largest = dataset.getMaxSize();
        int[] last = new int[extent.length];
        boolean severalBefore = false;
        for (int axis = 0; axis < extent.length; axis++) {
            last[axis] = (extent[axis] - 1) / tile[axis] * tile[axis];
            boolean mayGrow = largest[axis] < 0 || largest[axis] > (long) last[axis] + tile[axis];
            if (mayGrow && severalBefore) {
                return true;
            }
            severalBefore |= last[axis] > 0;
        }
        return index == EXTENSIBLE_INDEX && !isWritten(chunked, last);
    }

    /** The library tells of a chunk that was never written in three ways, depending on the index that lists it. */
    private static boolean isWritten(ChunkedDataset chunked, int[] corner) {
        try {
            return chunked.getRawChunkBuffer(corner).hasRemaining();
        } catch (HdfException failure) {
            return !String.valueOf(failure.getMessage()).matches("(?s)No chunk.*|.* at address -1");
        }
    }

    private HdfBackingStorage storage() {
        return place.root().getHdfBackingStorage();
    }

    private double[] decode(ByteBuffer bytes, int count) {
        return doubles(DatasetReader.readDataset(dataset.getDataType(), bytes, count, storage()));
    }

    private static double[] doubles(Object array) {
        if (array instanceof double[] values) {
            return values;
        }
        if (array instanceof float[] values) {
            return Vectors.toDoubles(values);
        }
        double[] values = new double[Array.getLength(array)];
        if (array instanceof int[] whole) {
            Arrays.setAll(values, index -> whole[index]);
        } else if (array instanceof short[] whole) {
            Arrays.setAll(values, index -> whole[index]);
        } else {
            Arrays.setAll(values, index -> ((Number) Array.get(array, index)).doubleValue());
        }
        return values;
    }
}
