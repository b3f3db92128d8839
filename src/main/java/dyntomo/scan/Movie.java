package dyntomo.scan;

import dyntomo.base.Memory;
import dyntomo.base.Spool;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/** A hyperstack that a job fills plane by plane: an ImgLib2 planar image, or a temporary file. */
public final class Movie implements Hyperstack {
    /** A movie that may lie in a file takes at most this share of the heap. */
    private static final double HEAP_SHARE = 0.25;

    private final Shape shape;
    private final @Nullable PlanarImg<FloatType, FloatArray> image;
    private final IntFunction<float[]> reader;
    private final ObjIntConsumer<float[]> writer;

    /** Allocates planes of zeros, which may be changed in place, or refuses if they do not fit in memory. */
    public Movie(Shape shape) {
        Memory.require(shape.bytes(), "size, or the number of frames");
        this.shape = shape;
        PlanarImg<FloatType, FloatArray> planar =
                PlanarImgs.floats(shape.width(), shape.height(), shape.slices(), shape.frames());
        image = planar;
        reader = index -> planar.getPlane(index).getCurrentStorageArray();
        writer = (values, index) -> System.arraycopy(values, 0, reader.apply(index), 0, shape.planeSize());
    }

    private Movie(Shape shape, Spool spool) {
        this.shape = shape;
        image = null;
        reader = spool::plane;
        writer = (values, index) -> spool.set(index, Arrays.copyOf(values, shape.planeSize()));
    }

    /** Planes of zeros that lie in a temporary file if they would crowd the heap. Change them by {@link #setPlane}. */
    public static Movie ofAnySize(Shape shape) {
        return several(shape, 1, 0).get(0);
    }

    /**
     * So many movies {@linkplain #ofAnySize of any size}, which lie all in memory or all in files.
     *
     * @param working the bytes that the job which fills them needs besides
     */
    public static List<Movie> several(Shape shape, int count, double working) {
        boolean inFiles = crowdTheHeap(count * shape.bytes(), working);
        if (inFiles) {
            Spool.requireRoom(count * shape.bytes());
        }
        return Stream.generate(() -> inFiles ? new Movie(shape, new Spool(shape.planeSize())) : new Movie(shape))
                .limit(count)
                .toList();
    }

    static boolean crowdsTheHeap(Shape shape) {
        return crowdTheHeap(shape.bytes(), 0);
    }

    private static boolean crowdTheHeap(double bytes, double working) {
        return bytes > HEAP_SHARE * Runtime.getRuntime().maxMemory() || !Memory.fits(2 * bytes + working);
    }

    /** Reads every plane into a movie {@linkplain #ofAnySize of any size}. */
    public static Movie copyOf(Hyperstack planes) {
        Movie copy = ofAnySize(planes.shape());
        IntStream.range(0, planes.shape().planes()).forEach(index -> copy.setPlane(index, planes.plane(index)));
        return copy;
    }

    public boolean isInMemory() {
        return image != null;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public float[] plane(int index) {
        return reader.apply(index);
    }

    /** Copies values into a plane. Different threads may set different planes. */
    public void setPlane(int index, float[] values) {
        writer.accept(values, index);
    }

    @Override
    public RandomAccessibleInterval<FloatType> image() {
        return image != null ? image : Hyperstack.super.image();
    }
}
