package dyntomo.io.scanner;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Spool;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;

/** Pictures as sinograms, by way of a temporary file, so that each is read once however small the heap is. */
final class DealtPictures {
    /** The most values held at once. */
    private static final int MOST_HELD = 1 << 24;

    private DealtPictures() {}

    /** Reads them all at once. They have a plane for each view, in the order of the frames. */
    static Hyperstack sinograms(Hyperstack pictures) {
        return sinograms(pictures, Math.min(MOST_HELD, Memory.free() / 8 / Float.BYTES));
    }

    /** The same, with room for so many values in memory. */
    static Hyperstack sinograms(Hyperstack pictures, long room) {
        Shape stored = pictures.shape();
        int bins = stored.width();
        int rows = stored.height();
        int views = stored.slices();
        Spool.requireRoom(2 * stored.bytes());
        int together = (int) Numbers.clamp((double) room / stored.planeSize(), 1, views);
        int batches = Numbers.partsOf(views, together);
        Spool pieces = new Spool(together * bins);
        float[][] batch = new float[rows][together * bins];
        for (int index = 0; index < stored.planes(); index++) {
            float[] picture = pictures.plane(index);
            int view = index % views;
            for (int row = 0; row < rows; row++) {
                System.arraycopy(picture, row * bins, batch[row], view % together * bins, bins);
                if ((view + 1) % together == 0 || view + 1 == views) {
                    pieces.append(batch[row]);
                }
            }
        }
        Shape shape = new Shape(bins, views, rows, stored.frames());
        return Hyperstack.of(shape, index -> {
            float[] plane = new float[shape.planeSize()];
            for (int part = 0; part < batches; part++) {
                int start = part * together * bins;
                float[] piece = pieces.plane((index / rows * batches + part) * rows + index % rows);
                System.arraycopy(piece, 0, plane, start, Math.min(piece.length, plane.length - start));
            }
            return plane;
        });
    }
}
