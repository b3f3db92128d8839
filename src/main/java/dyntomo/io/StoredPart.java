package dyntomo.io;

import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import org.jspecify.annotations.Nullable;

/** A finished part whose header, length and table are in order. Its pixels are still on the disk. */
interface StoredPart {
    int layers();

    Hyperstack layer(int layer);

    @Nullable
    Table table();

    /** Checks the pixels, as far as the format allows. */
    boolean isSound(Progress progress);
}
