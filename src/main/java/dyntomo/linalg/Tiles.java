package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.List;

/** Cuts a product into tiles for the threads. The tiles follow from the shapes alone, so the rounding does too. */
final class Tiles {
    /** Below so many multiplications, waking another thread costs more than it saves. */
    private static final double SMALL_PRODUCT = 4e6;
    /** Copying a number to the kernel takes as long as so many multiplications. */
    private static final double COPY_COST = 20;
    /** From so many multiplications on, even a result that fits in one tile is shared out. */
    private static final double LARGE_PRODUCT = 5e7;
    /** A side up to this length is not cut. */
    private static final int WHOLE_SIDE = 384;

    private static final int MIRRORED_AT_ONCE = 16;

    private Tiles() {}

    /** The result must not be transposed, and the depth must be at least 1. */
    static void run(Product product, Kernels kernels) {
        Block result = product.result();
        int down = count(result.rows(), product.precision());
        int across = count(result.columns(), product.precision());
        if (down * across == 1 && product.work() >= LARGE_PRODUCT) {
            down = 2;
            across = product.symmetric() ? 2 : 1;
        }
        List<Runnable> tasks = new ArrayList<>();
        // The tiles on the diagonal of a symmetric result are the quickest, so they come last and even out the load.
        for (int shift = 1; shift <= across; shift++) {
            for (int row = 0; row < down; row++) {
                int column = (row + shift) % across;
                if (!product.symmetric() || column <= row) {
                    int top = edge(row, down, result.rows());
                    int bottom = edge(row + 1, down, result.rows());
                    int first = edge(column, across, result.columns());
                    int last = edge(column + 1, across, result.columns());
                    tasks.add(() -> {
                        kernels.multiply(product.part(top, bottom, first, last));
                        if (product.symmetric()) {
                            mirror(result, top, bottom, first, last);
                        }
                    });
                }
            }
        }
        double copying = COPY_COST * product.depth() * (result.rows() + result.columns());
        if (product.work() + copying < SMALL_PRODUCT) {
            tasks.forEach(Runnable::run);
        } else {
            Threads.forEach(tasks.size(), index -> tasks.get(index).run());
        }
    }

    /** Copies what a rectangle of a square block holds below the diagonal to its place above. */
    static void mirror(Block square, int top, int bottom, int first, int last) {
        double[] data = square.data();
        int stride = square.stride();
        for (int from = top; from < bottom; from += MIRRORED_AT_ONCE) {
            int to = Math.min(bottom, from + MIRRORED_AT_ONCE);
            for (int column = first; column < Math.min(last, to); column++) {
                int source = square.offset() + column;
                int target = square.offset() + column * stride;
                for (int row = Math.max(from, column + 1); row < to; row++) {
                    data[target + row] = data[source + row * stride];
                }
            }
        }
    }

    /** Large tiles need less copying, which weighs most in single precision, and small ones keep more threads busy. */
    private static int count(int length, Precision precision) {
        int side = precision == Precision.SINGLE || length > 4 * Kernels.TILE ? Kernels.TILE : Kernels.TILE / 2;
        return length <= WHOLE_SIDE ? 1 : 2 * Numbers.partsOf(length, 2 * side);
    }

    /** Where one of several nearly equal tiles starts. Edges fall on multiples of 16, which suit the kernels. */
    private static int edge(int tile, int tiles, int length) {
        return Math.min(length, 16 * (int) ((long) Numbers.partsOf(length, 16) * tile / tiles));
    }
}
