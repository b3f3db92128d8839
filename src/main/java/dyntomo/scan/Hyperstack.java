package dyntomo.scan;

import dyntomo.base.BadInputException;
import java.util.Arrays;
import java.util.function.IntFunction;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** An X, Y, Z, T image that is read plane by plane, so that it need not be in memory. Any thread may read it. */
public interface Hyperstack {
    Shape shape();

    /** One plane's values, row by row. The array may be the image's own, so it must not be changed. */
    float[] plane(int index);

    /** So many slices of every frame, from one on. They are read when they are asked for. */
    default Hyperstack slicesFrom(int first, int count) {
        Shape whole = shape();
        return of(
                new Shape(whole.width(), whole.height(), count, whole.frames()),
                index -> plane(index / count * whole.slices() + first + index % count));
    }

    /** The same values as an ImgLib2 image of X, Y, Z and T. */
    default RandomAccessibleInterval<FloatType> image() {
        Shape shape = shape();
        int[] cell = {shape.width(), shape.height(), 1, 1};
        return new LazyCellImg<>(
                new CellGrid(new long[] {shape.width(), shape.height(), shape.slices(), shape.frames()}, cell),
                new FloatType(),
                index -> new Cell<>(
                        cell,
                        new long[] {0, 0, index % shape.slices(), index / shape.slices()},
                        new FloatArray(plane((int) index))));
    }

    /** Planes that are computed or read whenever they are asked for. */
    static Hyperstack of(Shape shape, IntFunction<float[]> planes) {
        return new Hyperstack() {
            @Override
            public Shape shape() {
                return shape;
            }

            @Override
            public float[] plane(int index) {
                return planes.apply(index);
            }
        };
    }

    /** Reads any ImgLib2 image whose axes are X, Y, and then Z and T if it has them. Planar floats are not copied. */
    static <T extends RealType<T>> Hyperstack of(RandomAccessibleInterval<T> image) {
        if (image.numDimensions() < 2 || image.numDimensions() > 4) {
            throw new BadInputException(
                    "The image has " + image.numDimensions() + " axes. Give X and Y, and at most Z and T.");
        }
        RandomAccessibleInterval<T> whole = Views.zeroMin(image);
        while (whole.numDimensions() < 4) {
            whole = Views.addDimension(whole, 0, 0);
        }
        RandomAccessibleInterval<T> source = whole;
        int[] extent = Arrays.stream(source.dimensionsAsLongArray())
                .mapToInt(length -> (int) Math.min(length, Integer.MAX_VALUE))
                .toArray();
        Shape shape = new Shape(extent[0], extent[1], extent[2], extent[3]);
        return of(shape, PlanarImages.ownPlanes(image, shape).orElse(index -> {
            Cursor<T> cursor = Views.flatIterable(Views.hyperSlice(
                            Views.hyperSlice(source, 3, index / shape.slices()), 2, index % shape.slices()))
                    .cursor();
            float[] values = new float[shape.planeSize()];
            for (int i = 0; i < values.length; i++) {
                values[i] = cursor.next().getRealFloat();
            }
            return values;
        }));
    }
}
