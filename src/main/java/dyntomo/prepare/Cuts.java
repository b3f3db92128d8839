package dyntomo.prepare;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Require;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Smaller or rearranged scans, which are {@linkplain Scan#upright upright}. Planes are made when they are read. */
public final class Cuts {

    private Cuts() {}

    /** The slices from one to another, counted from 1. */
    public static Scan rows(Scan measured, int first, int last) {
        Shape whole = measured.shape();
        if (first == 1 && last == whole.slices()) {
            return measured;
        }
        Scan scan = measured.upright();
        Require.within("first_row", first, 1, whole.slices());
        Require.within("last_row", last, first, whole.slices());
        Shape shape = new Shape(whole.width(), whole.height(), last - first + 1, whole.frames());
        Hyperstack planes = Hyperstack.of(
                shape,
                index -> scan.sinograms()
                        .plane(index / shape.slices() * whole.slices() + first - 1 + index % shape.slices()));
        Angles angles = scan.geometry().angles();
        if (whole.frames() > 1 || angles.rows() == 1) {
            Double level = scan.geometry().alignment().levelRow();
            return scan.with(
                    planes,
                    scan.geometry().withAlignment(new Alignment(0, level == null ? null : level - first + 1, null)));
        }
        return withViews(
                scan,
                shape,
                IntStream.range(first - 1, last).mapToObj(angles::ofFrame).toList(),
                planes::plane);
    }

    /** Averages the measured values of each run of bins, and drops those left over. Rows keep their height. */
    public static Scan binned(Scan measured, int factor) {
        Scan scan = measured.upright();
        Shape whole = scan.shape();
        Require.within("bin", factor, 1, whole.width());
        Shape shape = whole.withPlane(whole.width() / factor, whole.height());
        Detector detector = scan.geometry().detector().binned(factor);
        return new Scan(
                        Hyperstack.of(shape, index -> {
                            double[] source = Vectors.toDoubles(scan.sinograms().plane(index));
                            float[] plane = new float[shape.planeSize()];
                            for (int ray = 0; ray < plane.length; ray++) {
                                int from = ray / shape.width() * whole.width() + ray % shape.width() * factor;
                                plane[ray] = (float) Arrays.stream(source, from, from + factor)
                                        .filter(Double::isFinite)
                                        .average()
                                        .orElse(Double.NaN);
                            }
                            return plane;
                        }),
                        scan.geometry()
                                .withDetector(detector)
                                .withRowPitch(scan.geometry().rowPitch()))
                .withOpenBeam(scan.openBeam() == null ? null : factor * scan.openBeam());
    }

    /**
     * Cuts one continuous rotation into frames of so many views, or fewer in the last. Each view keeps its own time.
     */
    public static Scan split(Scan measured, int views) {
        Scan scan = measured.upright();
        Shape whole = scan.shape();
        if (whole.frames() > 1 || scan.geometry().angles().rows() > 1) {
            throw new BadInputException(
                    "The scan already has frames. split is for one long sinogram; to thin frames, use views.");
        }
        Require.within("split", views, 1, whole.height());
        double[] all = scan.geometry().angles().ofFrame(0);
        Shape shape = new Shape(whole.width(), views, whole.slices(), Numbers.partsOf(all.length, views));
        List<double[]> angles = IntStream.range(0, shape.frames())
                .mapToObj(frame -> Arrays.copyOfRange(all, frame * views, Math.min(all.length, (frame + 1) * views)))
                .toList();
        if (shape.frames() == 1) {
            return scan;
        }
        // Each long sinogram is read once, and dealt out to its frames.
        Movie dealt = Movie.ofAnySize(shape);
        for (int row = 0; row < shape.slices(); row++) {
            float[] source = scan.sinograms().plane(row);
            for (int frame = 0; frame < shape.frames(); frame++) {
                int from = frame * shape.planeSize();
                dealt.setPlane(shape.plane(row, frame), Arrays.copyOfRange(source, from, from + shape.planeSize()));
            }
        }
        PerView stamps = scan.geometry().times();
        double[] times = stamps != null
                ? stamps.ofFrame(0)
                : IntStream.range(0, all.length).asDoubleStream().toArray();
        Scan frames = withViews(scan, shape, angles, dealt::plane);
        return frames.with(frames.geometry()
                .withTimes(new PerView(IntStream.range(0, shape.frames())
                        .mapToObj(frame ->
                                Arrays.copyOfRange(times, frame * views, Math.min(all.length, (frame + 1) * views)))
                        .toArray(double[][]::new))));
    }

    /** Keeps so many evenly spread views of each frame, moved on by the golden section from one frame to the next. */
    public static Scan thinned(Scan measured, int views) {
        Scan scan = measured.upright();
        Shape whole = scan.shape();
        Require.within("views", views, 1, whole.height());
        IntFunction<int[]> kept = step -> {
            double[] all = scan.geometry().angles().ofFrame(step);
            int[] order = Vectors.descending(all.length, view -> -all[view]);
            int count = Math.min(views, all.length);
            double turn = step * Numbers.GOLDEN_SECTION % 1;
            IntStream picked = IntStream.range(0, count).map(view -> order[(int) ((view + turn) * all.length / count)]);
            // Views with times of their own stay in the order in which they were taken.
            return (scan.geometry().times() == null ? picked : picked.sorted()).toArray();
        };
        List<double[]> angles = IntStream.range(0, whole.steps())
                .mapToObj(step -> {
                    double[] all = scan.geometry().angles().ofFrame(step);
                    return Arrays.stream(kept.apply(step))
                            .mapToDouble(view -> all[view])
                            .toArray();
                })
                .toList();
        Scan thinned = withViews(scan, whole, angles, index -> {
            float[] source = scan.sinograms().plane(index);
            int[] picked = kept.apply(index / whole.rows());
            float[] plane = new float[picked.length * whole.width()];
            for (int view = 0; view < picked.length; view++) {
                System.arraycopy(source, picked[view] * whole.width(), plane, view * whole.width(), whole.width());
            }
            return plane;
        });
        PerView times = scan.geometry().times();
        return times == null
                ? thinned
                : thinned.with(thinned.geometry()
                        .withTimes(new PerView(IntStream.range(0, whole.steps())
                                .mapToObj(step -> Arrays.stream(kept.apply(step))
                                        .mapToDouble(view -> times.ofFrame(step)[view])
                                        .toArray())
                                .toArray(double[][]::new))));
    }

    /** A scan as high as its longest row of angles, with NaN in the views past the end of a shorter one. */
    private static Scan withViews(Scan scan, Shape like, List<double[]> rows, IntFunction<float[]> planes) {
        Angles angles = new Angles(rows.toArray(double[][]::new));
        Shape shape = like.withPlane(like.width(), angles.views());
        return scan.with(
                Hyperstack.of(shape, index -> {
                    float[] plane = Arrays.copyOf(planes.apply(index), shape.planeSize());
                    Arrays.fill(plane, rows.get(index / shape.rows()).length * shape.width(), plane.length, Float.NaN);
                    return plane;
                }),
                scan.geometry().withAngles(angles));
    }
}
