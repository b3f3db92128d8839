package dyntomo.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.WrappedImg;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import net.imglib2.view.Views;

/** Passes planes to and from ImgLib2 without copying them. */
public final class PlanarImages {
    private PlanarImages() {}

    /** The image's own arrays, if it keeps each plane as one array of floats. */
    static Optional<IntFunction<float[]>> ownPlanes(RandomAccessibleInterval<?> image, Shape shape) {
        if (image instanceof WrappedImg<?> wrapper
                && Arrays.equals(image.dimensionsAsLongArray(), wrapper.getImg().dimensionsAsLongArray())) {
            return ownPlanes(wrapper.getImg(), shape);
        }
        if (image instanceof PlanarImg<?, ?> planar
                && planar.firstElement() instanceof FloatType
                && planar.getPlane(0) instanceof FloatArray) {
            return Optional.of(index -> exact((FloatArray) planar.getPlane(index), shape));
        }
        if (image instanceof ArrayImg<?, ?> flat
                && shape.planes() == 1
                && flat.firstElement() instanceof FloatType
                && flat.update(null) instanceof FloatArray only) {
            return Optional.of(index -> exact(only, shape));
        }
        return Optional.empty();
    }

    /** ImgLib2 lets an array be longer than its plane. */
    private static float[] exact(FloatArray plane, Shape shape) {
        float[] values = plane.getCurrentStorageArray();
        return values.length == shape.planeSize() ? values : Arrays.copyOf(values, shape.planeSize());
    }

    /**
     * A result as a planar image of its own arrays. One that is too large for the heap is read as it is asked for.
     *
     * @param axes how many of X, Y, Z and T the image has; the others must have one entry
     */
    public static RandomAccessibleInterval<FloatType> of(Hyperstack planes, int axes) {
        Shape shape = planes.shape();
        if (planes instanceof Movie movie ? !movie.isInMemory() : Movie.crowdsTheHeap(shape)) {
            RandomAccessibleInterval<FloatType> lazy = planes.image();
            while (lazy.numDimensions() > axes) {
                lazy = Views.hyperSlice(lazy, lazy.numDimensions() - 1, 0);
            }
            return lazy;
        }
        PlanarImg<FloatType, FloatArray> image = new PlanarImg<>(
                IntStream.range(0, shape.planes())
                        .mapToObj(index -> new FloatArray(planes.plane(index)))
                        .collect(Collectors.toCollection(ArrayList::new)),
                Arrays.copyOf(new long[] {shape.width(), shape.height(), shape.slices(), shape.frames()}, axes),
                new Fraction());
        image.setLinkedType(new FloatType(image));
        return image;
    }
}
