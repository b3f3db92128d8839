package dyntomo.io.scanner;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;

/** An array as sinograms. It reads as many planes at once as memory allows, since each may need the whole file. */
final class Reordered implements Hyperstack {
    private static final int MOST_HELD = 1 << 29;

    private final NumberArray array;
    private final Axes axes;
    private final int firstView;
    private final int firstRow;
    private final Shape shape;
    private final Progress progress;
    private float[] held = new float[0];
    private int firstHeld;

    /** The part of that shape which starts at a view and a row. */
    Reordered(NumberArray array, Axes axes, int firstView, int firstRow, Shape shape, Progress progress) {
        this.array = array;
        this.axes = axes;
        this.progress = progress;
        this.firstView = firstView;
        this.firstRow = firstRow;
        this.shape = shape;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public synchronized float[] plane(int index) {
        int size = shape.planeSize();
        if (index < firstHeld || index >= firstHeld + held.length / size) {
            read(index);
        }
        return Arrays.copyOfRange(held, (index - firstHeld) * size, (index - firstHeld + 1) * size);
    }

    private void read(int first) {
        held = new float[0];
        int size = shape.planeSize();
        Memory.require(24.0 * size, "the number of bins or views");
        int room = (int) Math.max(1, Math.min(MOST_HELD, Memory.free() / 4 / Float.BYTES) / size);
        int row = first % shape.slices();
        int frame = first / shape.slices();
        int rows = Math.min(room, shape.slices() - row);
        int frames = rows == shape.slices() ? Math.min(room / rows, shape.frames() - frame) : 1;
        int[] from = new int[array.rank()];
        int[] to = new int[array.rank()];
        int[] strides = new int[array.rank()];
        Arrays.fill(to, 1);
        int[] order = {axes.bin(), axes.view(), axes.row(), axes.frame()};
        int[] starts = {0, firstView, firstRow + row, frame};
        int[] counts = {shape.width(), shape.height(), rows, frames};
        int stride = 1;
        for (int role = 0; role < order.length; role++) {
            if (order[role] != Axes.ABSENT) {
                from[order[role]] = starts[role];
                to[order[role]] = starts[role] + counts[role];
                strides[order[role]] = stride;
            }
            stride *= counts[role];
        }
        float[] values = new float[stride];
        double planes = shape.planes();
        array.visit(
                from,
                to,
                strides,
                (place, value) -> values[place] = (float) value,
                progress.part(first / planes, (first + rows * frames) / planes));
        held = values;
        firstHeld = first;
    }
}
