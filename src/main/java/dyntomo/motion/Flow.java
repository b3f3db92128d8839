package dyntomo.motion;

import dyntomo.raster.Lattice;
import java.util.function.IntFunction;

/**
 * How far each pixel of a plane, or each voxel of a volume, moves from one frame to the next.
 *
 * @param right pixels moved right
 * @param down pixels moved down
 * @param deeper slices moved on; empty for a plane
 */
public record Flow(int width, int slices, float[] right, float[] down, float[] deeper) {
    /** The flow of a plane. */
    public Flow(int width, float[] right, float[] down) {
        this(width, 1, right, down, new float[0]);
    }

    /** Takes an array for each of the lattice's axes. */
    public static Flow of(Lattice lattice, IntFunction<float[]> along) {
        return new Flow(
                lattice.width(),
                lattice.slices(),
                along.apply(0),
                along.apply(1),
                lattice.axes() > 2 ? along.apply(2) : new float[0]);
    }

    public static Flow still(Lattice lattice) {
        return of(lattice, axis -> new float[lattice.size()]);
    }

    public static Flow still(int width, int height) {
        return still(new Lattice(width, height, 1));
    }

    public Flow copy() {
        return new Flow(width, slices, right.clone(), down.clone(), deeper.clone());
    }

    public int height() {
        return right.length / width / slices;
    }

    public Lattice lattice() {
        return new Lattice(width, height(), slices);
    }

    /** Right, down or deeper, as axis 0, 1 or 2. */
    public float[] along(int axis) {
        return axis == 0 ? right : axis == 1 ? down : deeper;
    }

    /** The same motion on another grid of pixels. */
    public Flow resized(int newWidth, int newHeight) {
        return resized(new Lattice(newWidth, newHeight, slices));
    }

    public Flow resized(Lattice other) {
        Lattice own = lattice();
        float[] scales = {
            (float) other.width() / width, (float) other.height() / height(), (float) other.slices() / slices
        };
        return of(other, axis -> {
            float[] motion = axis < own.axes() ? own.resized(along(axis), other) : new float[other.size()];
            float scale = scales[axis];
            for (int pixel = 0; pixel < motion.length; pixel++) {
                motion[pixel] *= scale;
            }
            return motion;
        });
    }

    /** This motion and then another, which is given at the places where this one ends. */
    public Flow then(Flow next) {
        return of(lattice(), axis -> {
            float[] sum = sample(next.along(axis), 1);
            for (int pixel = 0; pixel < sum.length; pixel++) {
                sum[pixel] += along(axis)[pixel];
            }
            return sum;
        });
    }

    /** A new image whose pixel p is the given one's at p + share * v(p). */
    public float[] sample(float[] image, float share) {
        Lattice lattice = lattice();
        int height = lattice.height();
        float[] sampled = new float[image.length];
        for (int line = 0, pixel = 0; line < height * slices; line++) {
            int row = line % height;
            int slice = line / height;
            for (int column = 0; column < width; column++, pixel++) {
                sampled[pixel] = lattice.at(
                        image,
                        column + share * right[pixel],
                        row + share * down[pixel],
                        slices > 1 ? slice + share * deeper[pixel] : 0);
            }
        }
        return sampled;
    }
}
