package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Works out the extent and the pieces of a virtual dataset from its mappings.
 *
 * @param stated the extent in the header, which is out of date where the sources have grown since
 */
record VirtualLayout(Hdf5Files files, Hdf5Object holder, String name, int[] stated, List<Mapping> mappings) {
    List<Hdf5Link.Named> sources() {
        return mappings.stream()
                .flatMap(mapping -> LongStream.range(0, mapping.isSeries() ? blocks(mapping) : 1)
                        .mapToObj(mapping::link))
                .distinct()
                .toList();
    }

    Optional<Values> values() {
        return files.within(holder, name, () -> {
            List<VirtualArray.Piece> pieces = new ArrayList<>();
            long[] lengths = Arrays.stream(stated).asLongStream().toArray();
            Set<Integer> growing = new TreeSet<>();
            for (Mapping mapping : mappings) {
                if (mapping.target() instanceof Mapping.Endless target) {
                    Limits.requireSound(target.axes().size() == stated.length, "a mapping outside its array");
                    growing.add(target.axis());
                    addEndless(mapping, target, pieces);
                } else {
                    pieces.add(new VirtualArray.Piece(
                            mapping.link(0), mapping.source(), mapping.target().in(stated)));
                }
                if (pieces.size() > Limits.MOST_PIECES) {
                    throw Limits.past("The array " + BadInputException.quote(name), Limits.MOST_PIECES + " pieces");
                }
            }
            pieces.removeIf(piece -> piece.target().size() == 0);
            for (int axis : growing) {
                lengths[axis] = pieces.stream()
                        .mapToLong(piece -> piece.target().end(axis))
                        .max()
                        .orElse(0);
            }
            int[] extent = Limits.extent(name, lengths);
            Limits.requireSound(
                    pieces.stream().allMatch(piece -> piece.target().liesIn(extent)), "a mapping outside its array");
            long size = NumberArray.product(extent);
            Limits.requireHeld(
                    holder.storage().file(),
                    size,
                    pieces.stream()
                            .mapToDouble(piece -> (double) piece.target().size())
                            .sum());
            return size == 0
                    ? Optional.empty()
                    : Optional.of(new VirtualArray(files, holder, name, extent, tile(extent, pieces), pieces));
        });
    }

    private void addEndless(Mapping mapping, Mapping.Endless target, List<VirtualArray.Piece> pieces) {
        if (mapping.isSeries()) {
            long blocks = blocks(mapping);
            for (long block = 0; block < blocks; block++) {
                pieces.add(new VirtualArray.Piece(mapping.link(block), mapping.source(), target.block(block)));
            }
            return;
        }
        // A missing source keeps a place, so that it is named when the values are read.
        long indices = source(mapping.link(0))
                .map(source -> mapping.source().in(source.extent()).size()
                        / target.first(1).size())
                .orElse(Math.max(1, target.steps().below(stated[target.axis()])));
        pieces.add(new VirtualArray.Piece(mapping.link(0), mapping.source(), target.first(indices)));
    }

    /** A series goes on while it has sources. One that is missing counts if the header or the next one vouches. */
    private long blocks(Mapping series) {
        Mapping.Endless target = (Mapping.Endless) series.target();
        Limits.requireSound(
                target.steps().block() > 0 && !series.link(0).equals(series.link(1)), "a series with no numbers");
        long blocks = Math.max(
                1, target.steps().below(stated[target.axis()]) / target.steps().block());
        while (blocks <= Limits.MOST_PIECES && (exists(series.link(blocks)) || exists(series.link(blocks + 1)))) {
            blocks++;
        }
        return Math.min(blocks, Limits.MOST_PIECES + 1);
    }

    /** The chunks of the first source, where they have the same axes, so that each is unpacked about once. */
    private int[] tile(int[] extent, List<VirtualArray.Piece> pieces) {
        return pieces.stream()
                .findFirst()
                .flatMap(piece -> source(piece.link()))
                .filter(source -> source.rank() == extent.length)
                .map(source -> IntStream.range(0, extent.length)
                        .map(axis -> Math.min(extent[axis], source.tile()[axis]))
                        .toArray())
                .orElseGet(() -> NumberArray.runTile(extent));
    }

    private boolean exists(Hdf5Link.Named link) {
        return Limits.attempt(() -> files.follow(holder, link)).isPresent();
    }

    private Optional<NumberArray> source(Hdf5Link.Named link) {
        return Limits.attempt(() -> files.source(holder, link).array());
    }
}
