package dyntomo.segment;

import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.segment.Materials.Material;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the frames of an image, one at a time. What must not change from frame to frame is settled from a few of them:
 * the padding, and whether the dense parts lie in a matrix.
 */
final class Frames {
    private static final int SAMPLES = 7;

    private final Hyperstack image;
    private final Spacing spacing;
    final OptionalDouble padding;

    /** The last that was read. */
    private @Nullable Frame current;

    /** A frame without its padding. */
    static final class Frame {
        final int index;
        final Volume volume;
        private @Nullable Materials materials;
        private @Nullable Matrix matrix;

        private Frame(int index, Volume volume) {
            this.index = index;
            this.volume = volume;
        }

        Materials materials() {
            if (materials == null) {
                materials = new Materials(volume);
            }
            return materials;
        }

        /** The material that the dense parts stand out from. A matrix stays one in a frame where it is empty. */
        Material ground(boolean inMatrix) {
            return inMatrix ? matrix().material.orElse(materials().commonest()) : materials().air;
        }

        private Matrix matrix() {
            if (matrix == null) {
                matrix = new Matrix(materials());
            }
            return matrix;
        }
    }

    Frames(Hyperstack image, Spacing spacing, boolean mayBePadded, Progress progress) {
        this.image = image;
        this.spacing = spacing;
        padding = samples()
                .filter(index -> mayBePadded)
                .mapToObj(index -> Padding.of(Volume.of(image, index, spacing, progress)))
                .flatMapToDouble(OptionalDouble::stream)
                .findFirst();
    }

    int count() {
        return image.shape().frames();
    }

    Frame read(int index, Progress progress) {
        if (current == null || current.index != index) {
            current = null;
            Volume volume = Volume.of(image, index, spacing, progress);
            current = new Frame(index, padding.isPresent() ? Padding.removed(volume, padding.getAsDouble()) : volume);
        }
        return current;
    }

    /** Whether the dense parts lie in a matrix in more frames than they lie beside lighter objects. */
    boolean haveMatrix(Progress progress) {
        return samples()
                        .mapToObj(index -> read(index, progress).matrix())
                        .mapToInt(matrix -> matrix.material.isPresent() ? 1 : matrix.sideBySide ? -1 : 0)
                        .sum()
                > 0;
    }

    private IntStream samples() {
        return IntStream.range(0, SAMPLES)
                .map(sample -> sample * (count() - 1) / (SAMPLES - 1))
                .distinct();
    }
}
