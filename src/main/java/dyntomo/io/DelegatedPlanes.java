package dyntomo.io;

import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.function.BiConsumer;

/**
 * Planes that others write when their image is saved. Their image is always virtual, as copying it would read them all.
 *
 * @param writer returns when every plane is in the block
 */
public record DelegatedPlanes(Hyperstack planes, BiConsumer<PixelBlock, Progress> writer) implements Hyperstack {
    @Override
    public Shape shape() {
        return planes.shape();
    }

    @Override
    public float[] plane(int index) {
        return planes.plane(index);
    }
}
