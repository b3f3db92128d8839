package dyntomo.raster;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;

/** Shares the rows of a lattice among the threads. */
public final class Lines {
    /** About so many voxels are worth a task. */
    private static final int BATCH = 1 << 15;

    /** Work on one row of one slice, whose first voxel has the index {@code start}. */
    public interface Task {
        void run(int start, int row, int slice);
    }

    private Lines() {}

    public static void forEach(Lattice lattice, Task task) {
        int lines = lattice.height() * lattice.slices();
        int each = Numbers.partsOf(BATCH, lattice.width());
        Threads.forEach(Numbers.partsOf(lines, each), batch -> {
            for (int line = batch * each; line < Math.min(lines, (batch + 1) * each); line++) {
                task.run(line * lattice.width(), line % lattice.height(), line / lattice.height());
            }
        });
    }
}
