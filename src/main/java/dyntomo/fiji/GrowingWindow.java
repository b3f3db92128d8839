package dyntomo.fiji;

import ij.ImagePlus;
import org.jspecify.annotations.Nullable;

/** Shows the newest frame of a result that is still growing, until the finished result takes its place. */
final class GrowingWindow implements AutoCloseable {
    private @Nullable ImagePlus shown;

    void show(ImagePlus soFar) {
        if (shown == null) {
            shown = soFar;
            shown.show();
        } else {
            shown.setStack(soFar.getStack(), 1, soFar.getNSlices(), soFar.getNFrames());
        }
        shown.setPosition(1, soFar.getNSlices(), soFar.getNFrames());
        shown.resetDisplayRange();
        shown.updateAndDraw();
    }

    @Override
    public void close() {
        if (shown != null) {
            shown.changes = false;
            shown.close();
        }
    }
}
