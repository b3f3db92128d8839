package dyntomo.io.tree;

import dyntomo.io.tree.Selection.Steps;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One entry of a virtual dataset's list, as the file states it: these places come from those of that source. */
record Mapping(String file, String dataset, Pick source, Pick target) {
    private static final int NONE = 0;
    private static final int HYPERSLAB = 2;
    private static final int ALL = 3;
    private static final int EARLIER_FILE = 1;
    private static final int EARLIER_DATASET = 2;
    private static final int OWN_FILE = 4;
    private static final int MOST_AXES = 32;
    private static final Pattern ESCAPE = Pattern.compile("%([%b])");

    /** A selection as it is stated. Its places may depend on the extent of the array. */
    sealed interface Pick {
        /** The places, of which an endless selection has those within the extent. */
        Selection in(int[] extent);
    }

    record All() implements Pick {
        @Override
        public Selection in(int[] extent) {
            return Selection.all(extent);
        }
    }

    record Fixed(Selection places) implements Pick {
        @Override
        public Selection in(int[] extent) {
            return places;
        }
    }

    /** Steps along each axis, which have no end along one. */
    record Endless(List<Steps> axes, int axis) implements Pick {
        @Override
        public Selection in(int[] extent) {
            Limits.requireSound(extent.length == axes.size(), "a selection with the wrong number of axes");
            return first(steps().below(extent[axis]));
        }

        Steps steps() {
            return axes.get(axis);
        }

        /** The places at the first so many indices along the endless axis. */
        Selection first(long indices) {
            return Selection.regular(axes, indices);
        }

        Selection block(long number) {
            List<Steps> one = new ArrayList<>(axes);
            one.set(axis, Steps.of(steps().index(number * steps().block()), steps().block()));
            return Selection.regular(one, 0);
        }
    }

    /** Whether each block of the target has a source of its own, with the block's number in its name. */
    boolean isSeries() {
        return target instanceof Endless && !(source instanceof Endless);
    }

    Hdf5Link.Named link(long block) {
        return new Hdf5Link.Named(named(file, block), (dataset.startsWith("/") ? "" : "/") + named(dataset, block));
    }

    private static String named(String pattern, long block) {
        return ESCAPE.matcher(pattern).replaceAll(escape -> escape.group(1).equals("b") ? Long.toString(block) : "%");
    }

    /** The width is that of a length in the file. */
    static List<Mapping> parse(ByteBuffer bytes, int width) {
        int version = bytes.get();
        Limits.requireSound(version == 0 || version == 1, "virtual mappings of version " + version);
        long count = Bytes.number(bytes, width);
        Limits.requireSound(count >= 0 && count <= bytes.remaining(), "a list of mappings that is too short");
        List<Mapping> mappings = new ArrayList<>();
        for (long index = 0; index < count; index++) {
            // From version 1 on, the number of an earlier mapping can stand for its names.
            int flags = version == 0 ? 0 : bytes.get();
            Supplier<Mapping> earlier = () -> mappings.get(Math.toIntExact(Bytes.number(bytes, width)));
            String file = (flags & OWN_FILE) != 0
                    ? "."
                    : (flags & EARLIER_FILE) != 0 ? earlier.get().file : Bytes.text(bytes);
            String dataset = (flags & EARLIER_DATASET) != 0 ? earlier.get().dataset : Bytes.text(bytes);
            mappings.add(new Mapping(file, dataset, pick(bytes), pick(bytes)));
        }
        return mappings;
    }

    private static Pick pick(ByteBuffer bytes) {
        int kind = bytes.getInt();
        int version = bytes.getInt();
        if (kind == ALL || kind == NONE) {
            Bytes.skip(bytes, 2 * Integer.BYTES);
            return kind == ALL ? new All() : new Fixed(Selection.boxes(List.of(), 1));
        }
        Limits.requireSound(kind == HYPERSLAB && version >= 1 && version <= 3, "a selection of an unknown kind");
        boolean regular = version > 1 && (bytes.get() & 1) != 0;
        int width = version == 3 ? bytes.get() : version * Integer.BYTES;
        // Version 1 has a spare number and its length here, and version 2 its length.
        int rank = Bytes.skip(bytes, (3L - version) * Integer.BYTES).getInt();
        Limits.requireSound(
                rank > 0 && rank <= MOST_AXES && List.of(2, 4, 8).contains(width), "a selection of an unknown form");
        return regular ? regular(bytes, rank, width) : boxes(bytes, rank, width);
    }

    private static Pick regular(ByteBuffer bytes, int rank, int width) {
        List<Steps> axes = new ArrayList<>();
        for (int axis = 0; axis < rank; axis++) {
            Steps steps = new Steps(
                    index(bytes, width),
                    index(bytes, width),
                    Bytes.numberOrNone(bytes, width),
                    Bytes.numberOrNone(bytes, width));
            Limits.requireSound(
                    steps.block() == -1
                            ? steps.count() == 1
                            : steps.count() >= -1 && steps.block() > 0 && steps.period() >= steps.block(),
                    "blocks that overlap");
            axes.add(steps);
        }
        int[] endless = IntStream.range(0, rank)
                .filter(axis -> axes.get(axis).isEndless())
                .toArray();
        Limits.requireSound(endless.length <= 1, "a selection with several endless axes");
        return endless.length == 0 ? new Fixed(Selection.regular(axes, 0)) : new Endless(axes, endless[0]);
    }

    private static Pick boxes(ByteBuffer bytes, int rank, int width) {
        List<List<Steps>> boxes = new ArrayList<>();
        for (long left = index(bytes, width); left > 0; left--) {
            ByteBuffer firsts = Bytes.take(bytes, (long) rank * width);
            List<Steps> box = new ArrayList<>(rank);
            for (int axis = 0; axis < rank; axis++) {
                long first = index(firsts, width);
                long last = index(bytes, width);
                Limits.requireSound(first <= last, "a block that ends before it starts");
                box.add(Steps.of(first, last - first + 1));
            }
            boxes.add(box);
        }
        return new Fixed(Selection.boxes(boxes, rank));
    }

    private static long index(ByteBuffer bytes, int width) {
        long index = Bytes.number(bytes, width);
        Limits.requireSound(index >= 0 && index <= Limits.MOST_VALUES, "a selection outside any array");
        return index;
    }
}
