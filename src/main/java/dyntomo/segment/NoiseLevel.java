package dyntomo.segment;

import dyntomo.base.Progress;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Estimates the noise from the matter itself: there may be no air, and a reconstruction often flattens what there is. */
final class NoiseLevel {
    /** Voxels nearer than this share much of a reconstruction's noise. */
    private static final int LAG = 3;
    /** The median size of the difference between two standard normal values. */
    private static final double MEDIAN_DIFFERENCE = 0.6745 * Math.sqrt(2);
    /** The quantile that stands for the densest matter, whatever a few outliers do. */
    private static final double TOP = 0.99;
    /** What is below this share of the densest matter is air. */
    private static final double AIR = 0.1;
    /** The least noise, as a share of the densest matter. Without any, nothing would merge. */
    private static final double FLOOR = 0.005;

    private NoiseLevel() {}

    /** The standard deviation, from the median difference along rows and columns. It is 0 for an empty volume. */
    static double of(Volume volume, Progress progress) {
        double top = Quantile.of(() -> volume.densities(volume.voxels().filter(volume::isFilled)), TOP);
        double median = Quantile.of(
                () -> IntStream.range(0, volume.slices).boxed().flatMapToDouble(slice -> {
                    progress.update("Estimating the noise", 0);
                    return DoubleStream.concat(
                            differences(volume, volume.voxelsOf(slice).filter(voxel -> volume.column(voxel) >= LAG), LAG, AIR * top),
                            differences(volume, volume.voxelsOf(slice).filter(voxel -> volume.row(voxel) >= LAG), LAG * volume.width, AIR * top));
                }),
                0.5);
        return Math.max(median / MEDIAN_DIFFERENCE, FLOOR * top);
    }

    private static DoubleStream differences(Volume volume, IntStream voxels, int back, double air) {
        float[] values = volume.values;
        return voxels.filter(voxel -> Math.min(values[voxel], values[voxel - back]) > air)
                .mapToDouble(voxel -> Math.abs(values[voxel] - values[voxel - back]));
    }
}
