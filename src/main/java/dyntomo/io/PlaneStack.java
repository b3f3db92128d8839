package dyntomo.io;

import dyntomo.scan.Hyperstack;
import ij.VirtualStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import org.jspecify.annotations.Nullable;

/** Shows a hyperstack to ImageJ without holding its planes. */
final class PlaneStack extends VirtualStack {
    private final Hyperstack planes;

    PlaneStack(Hyperstack planes) {
        super(planes.shape().width(), planes.shape().height(), null, null);
        this.planes = planes;
        setBitDepth(Float.SIZE);
    }

    Hyperstack planes() {
        return planes;
    }

    @Override
    public ImageProcessor getProcessor(int number) {
        return new FloatProcessor(
                getWidth(), getHeight(), planes.plane(number - 1).clone());
    }

    @Override
    public int getSize() {
        return planes.shape().planes();
    }

    @Override
    public int size() {
        return getSize();
    }

    @Override
    public @Nullable String getSliceLabel(int number) {
        return null;
    }
}
