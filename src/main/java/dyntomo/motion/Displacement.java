package dyntomo.motion;

import dyntomo.base.Threads;
import dyntomo.raster.Lattice;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How far the material at each place of the first frame has moved by each frame, and how that has strained it. */
public final class Displacement {
    private Displacement() {}

    /**
     * Follows the material from frame to frame.
     *
     * @param steps for each axis, how far each voxel of a frame moves by the next. With three, the slices are a volume
     */
    public static MotionField of(List<Hyperstack> steps) {
        Shape shape = steps.get(0).shape();
        MotionField field = new MotionField(
                Stream.generate(() -> new Movie(shape)).limit(steps.size()).toList());
        Lattice lattice = lattice(field);
        int perFrame = steps.size() > 2 ? shape.slices() : shape.rows();
        Threads.forEach(perFrame / lattice.slices(), row -> {
            Flow total = Flow.still(lattice);
            for (int first = row; first + perFrame < shape.planes(); first += perFrame) {
                total = total.then(flow(steps, lattice, first));
                field.set(first + perFrame, total);
            }
        });
        return field;
    }

    /**
     * The Green-Lagrange strain, (F' F - I) / 2, which a rigid turn leaves at 0. Its channels are xx, yy and xy, and in
     * a volume then zz, xz and yz, where x runs right, y down and z deeper.
     *
     * @param spacing how many pixels apart the slices lie
     */
    public static List<Movie> strain(MotionField field, double spacing) {
        Lattice lattice = lattice(field);
        Shape shape = field.right().shape();
        int[][] pairs = {{0, 0}, {1, 1}, {0, 1}, {2, 2}, {0, 2}, {1, 2}};
        List<Movie> strain = Stream.generate(() -> new Movie(shape))
                .limit(field.channels().size() > 2 ? 6 : 3)
                .toList();
        double[] lengths = {1, 1, spacing};
        Threads.forEach(shape.planes() / lattice.slices(), index -> {
            int first = index * lattice.slices();
            Flow moved = flow(List.copyOf(field.channels()), lattice, first);
            double[][] slopes = new double[3][3];
            for (int voxel = 0; voxel < lattice.size(); voxel++) {
                for (int of = 0; of < lattice.axes(); of++) {
                    for (int along = 0; along < lattice.axes(); along++) {
                        slopes[of][along] =
                                slope(moved.along(of), lattice, voxel, along) * lengths[of] / lengths[along];
                    }
                }
                for (int channel = 0; channel < strain.size(); channel++) {
                    int i = pairs[channel][0];
                    int j = pairs[channel][1];
                    double second =
                            slopes[0][i] * slopes[0][j] + slopes[1][i] * slopes[1][j] + slopes[2][i] * slopes[2][j];
                    strain.get(channel).plane(first + voxel / lattice.planeSize())[voxel % lattice.planeSize()] =
                            (float) (slopes[i][j] + slopes[j][i] + second) / 2;
                }
            }
        });
        return strain;
    }

    /** A central difference, or one to the inside on a face. */
    private static double slope(float[] values, Lattice lattice, int voxel, int axis) {
        int stride = axis == 0 ? 1 : axis == 1 ? lattice.width() : lattice.planeSize();
        int length = axis == 0 ? lattice.width() : axis == 1 ? lattice.height() : lattice.slices();
        int place = voxel / stride % length;
        int back = place > 0 ? 1 : 0;
        int on = place < length - 1 ? 1 : 0;
        return ((double) values[voxel + on * stride] - values[voxel - back * stride]) / (back + on);
    }

    private static Lattice lattice(MotionField field) {
        Shape shape = field.right().shape();
        return new Lattice(shape.width(), shape.height(), field.channels().size() > 2 ? shape.slices() : 1);
    }

    private static Flow flow(List<Hyperstack> channels, Lattice lattice, int first) {
        return Flow.of(
                lattice,
                axis -> Lattice.joined(IntStream.range(first, first + lattice.slices())
                        .mapToObj(channels.get(axis)::plane)
                        .toList()));
    }
}
