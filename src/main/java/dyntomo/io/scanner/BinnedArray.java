package dyntomo.io.scanner;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.io.tree.NumberArray;
import java.util.Arrays;

/** A part of each picture of an array, with each block of pixels as the mean of its finite values. */
final class BinnedArray {
    /** The axes of the result. */
    static final Axes AXES = new Axes(3, 1, 2, 0);

    private final NumberArray source;
    /** The source's axes of the frame, the view, the row and the bin. */
    private final int[] roles;

    private final Cut.Span[] spans;
    private final int[] tile = new int[4];

    private BinnedArray(NumberArray source, Axes axes, Cut.Span bins, Cut.Span rows) {
        this.source = source;
        roles = new int[] {axes.frame(), axes.view(), axes.row(), axes.bin()};
        spans = new Cut.Span[] {whole(axes.frame()), whole(axes.view()), rows, bins};
        // Tiles follow the source's, so that each of those is read once or twice.
        Arrays.setAll(
                tile,
                role -> roles[role] == Axes.ABSENT
                        ? 1
                        : Math.min(
                                spans[role].count(),
                                Numbers.partsOf(source.tile()[roles[role]], spans[role].factor())));
    }

    static NumberArray of(NumberArray source, Axes axes, Cut.Span bins, Cut.Span rows) {
        BinnedArray binned = new BinnedArray(source, axes, bins, rows);
        return new NumberArray(
                Arrays.stream(binned.spans).mapToInt(Cut.Span::count).toArray(), binned.tile, binned::read);
    }

    private Cut.Span whole(int axis) {
        int length = Axes.length(source, axis);
        return new Cut.Span(0, 1, length, length);
    }

    private double[] read(int[] corner) {
        int[] from = new int[source.rank()];
        int[] to = new int[source.rank()];
        int[] strides = new int[source.rank()];
        Arrays.fill(to, 1);
        int across = spans[3].factor();
        int down = spans[2].factor();
        double size = (double) NumberArray.product(tile) * across * down;
        Memory.require(size > Integer.MAX_VALUE ? Double.MAX_VALUE : 16 * size, "bin, or the size of the pictures");
        int stride = 1;
        for (int role = tile.length - 1; role >= 0; role--) {
            Cut.Span span = spans[role];
            if (roles[role] != Axes.ABSENT) {
                from[roles[role]] = span.first() + corner[role] * span.factor();
                to[roles[role]] = span.first() + Math.min(span.count(), corner[role] + tile[role]) * span.factor();
                strides[roles[role]] = stride;
            }
            stride *= tile[role] * span.factor();
        }
        float[] box = new float[stride];
        source.visit(from, to, strides, (place, value) -> box[place] = (float) value, Progress.NONE);
        return means(box, across, down);
    }

    private double[] means(float[] box, int across, int down) {
        int width = tile[3];
        double[] sums = new double[(int) NumberArray.product(tile)];
        int[] counts = new int[sums.length];
        for (int line = 0; line < box.length / (width * across); line++) {
            for (int bin = 0; bin < width; bin++) {
                int start = (line * width + bin) * across;
                int block = line / down * width + bin;
                double sum = 0;
                for (int pixel = start; pixel < start + across; pixel++) {
                    sum += box[pixel];
                }
                if (Double.isFinite(sum)) {
                    sums[block] += sum;
                    counts[block] += across;
                    continue;
                }
                for (int pixel = start; pixel < start + across; pixel++) {
                    if (Float.isFinite(box[pixel])) {
                        sums[block] += box[pixel];
                        counts[block]++;
                    }
                }
            }
        }
        Arrays.setAll(sums, block -> sums[block] / counts[block]);
        return sums;
    }
}
