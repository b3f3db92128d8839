package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Some of the pictures of the detector that an array holds. Nothing is read until values are asked for.
 *
 * @param runs which pictures these are, along the array's axis of views, in rising order
 * @param fault why they cannot be read, if that is known already
 */
record Pictures(NumberArray array, Axes axes, List<Run> runs, Optional<String> fault) {
    /** Pictures that follow one another in the array. */
    record Run(int first, int count) {}

    static Pictures of(NumberArray array, Axes axes) {
        return new Pictures(array, axes, List.of(new Run(0, axes.shape(array).height())), Optional.empty());
    }

    static Pictures of(Hyperstack planes, Layout layout) {
        NumberArray array = NumberArray.of(planes);
        return of(array, Axes.OF_IMAGE.as(layout, array));
    }

    /** The pictures in a member of a group. If its link leads nowhere, they are so many of unknown size. */
    static Pictures in(Entry group, String member, IntSupplier count, Function<Entry, Axes> axes) {
        Entry entry;
        try {
            entry = group.member(member);
        } catch (BadInputException missing) {
            NumberArray nothing = NumberArray.unbroken(new int[] {count.getAsInt()}, (first, length) -> {
                throw missing;
            });
            return of(nothing, new Axes(Axes.ABSENT, 0, Axes.ABSENT, Axes.ABSENT))
                    .withFault(Optional.of(String.valueOf(missing.getMessage())));
        }
        return of(entry.numbers(), axes.apply(entry)).withFault(entry.fault());
    }

    Pictures withFault(Optional<String> cause) {
        return new Pictures(array, axes, runs, cause);
    }

    /** Whether the numbers of bins and rows are known. */
    boolean isSized() {
        return fault.isEmpty() || axes.bin() != Axes.ABSENT;
    }

    /** Bins, pictures, rows and frames. */
    Shape shape() {
        Shape whole = axes.shape(array);
        return whole.withPlane(whole.width(), runs.stream().mapToInt(Run::count).sum());
    }

    /** Where each picture is in the array. */
    IntStream indices() {
        return runs.stream().flatMapToInt(run -> IntStream.range(run.first, run.first + run.count));
    }

    /** Those whose index in the array passes a test, if there are any. */
    Optional<Pictures> only(IntPredicate wanted) {
        List<Run> kept = new ArrayList<>();
        indices().filter(wanted).forEach(index -> {
            Run last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
            if (last != null && last.first + last.count == index) {
                kept.set(kept.size() - 1, new Run(last.first, last.count + 1));
            } else {
                kept.add(new Run(index, 1));
            }
        });
        return kept.isEmpty() ? Optional.empty() : Optional.of(new Pictures(array, axes, kept, fault));
    }

    /** A plane for each detector row, with a line for each picture. Read the planes in order. */
    Hyperstack sinograms(Progress progress) {
        Shape shape = shape();
        if (axes.view() != Axes.ABSENT && array.tile()[axes.view()] == 1) {
            NumberArray wanted = picked();
            // If a tile has more rows than fit in memory as sinograms, it would be read again for each few of them.
            int rows = axes.row() == Axes.ABSENT ? 1 : Math.min(shape.slices(), array.tile()[axes.row()]);
            return rows > 1 && (double) Float.BYTES * rows * shape.planeSize() > Memory.free() / 5.0
                    ? DealtPictures.sinograms(byView(wanted, shape, progress))
                    : new Reordered(wanted, axes, 0, 0, shape, progress);
        }
        int bins = shape.width();
        int first = runs.get(0).first;
        Run last = runs.get(runs.size() - 1);
        Hyperstack span =
                new Reordered(array, axes, first, 0, shape.withPlane(bins, last.first + last.count - first), progress);
        return runs.size() == 1
                ? span
                : Hyperstack.of(shape, index -> {
                    float[] plane = span.plane(index);
                    FloatBuffer kept = FloatBuffer.allocate(shape.planeSize());
                    runs.forEach(run -> kept.put(plane, (run.first - first) * bins, run.count * bins));
                    return kept.array();
                });
    }

    /** An array of these pictures alone, from one that gives each by itself. The others are never read. */
    private NumberArray picked() {
        int[] indices = indices().toArray();
        int[] extent = array.extent().clone();
        extent[axes.view()] = indices.length;
        return new NumberArray(extent, array.tile(), corner -> {
            int[] inWhole = corner.clone();
            inWhole[axes.view()] = indices[corner[axes.view()]];
            return array.tiles().apply(inWhole);
        });
    }

    private Hyperstack byView(NumberArray wanted, Shape shape, Progress progress) {
        int rows = shape.slices();
        int views = shape.height();
        Shape pictures = new Shape(shape.width(), rows, views, shape.frames());
        return new Reordered(wanted, axes.byView(), 0, 0, pictures, progress);
    }

    /** Reads each picture of the first frame, row by row, and hands it over with its index in the array. */
    void forEach(ObjIntConsumer<float[]> reader, Progress progress) {
        Shape shape = shape();
        for (Run run : runs) {
            Shape part = new Shape(shape.width(), shape.slices(), run.count, 1);
            Hyperstack pictures = new Reordered(array, axes.byView(), 0, run.first, part, progress);
            for (int index = 0; index < run.count; index++) {
                reader.accept(pictures.plane(index), run.first + index);
            }
        }
    }
}
