package dyntomo.scan;

import dyntomo.base.Memory;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.real.FloatType;

/** A hyperstack that a job fills plane by plane, held as an ImgLib2 planar image. */
public final class Movie implements Hyperstack {
    private final Shape shape;
    private final PlanarImg<FloatType, FloatArray> image;

    /** Allocates planes of zeros, or refuses if they do not fit in memory. */
    public Movie(Shape shape) {
        Memory.require(shape.bytes(), "size, or the number of frames");
        this.shape = shape;
        image = PlanarImgs.floats(shape.width(), shape.height(), shape.slices(), shape.frames());
    }

    /** Reads every plane into memory. */
    public static Movie copyOf(Hyperstack planes) {
        Movie copy = new Movie(planes.shape());
        IntStream.range(0, planes.shape().planes()).forEach(index -> copy.setPlane(index, planes.plane(index)));
        return copy;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public float[] plane(int index) {
        return image.getPlane(index).getCurrentStorageArray();
    }

    /** Copies values into a plane. Different threads may set different planes. */
    public void setPlane(int index, float[] values) {
        System.arraycopy(values, 0, plane(index), 0, shape.planeSize());
    }

    @Override
    public RandomAccessibleInterval<FloatType> image() {
        return image;
    }
}
