package dyntomo.prepare;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.raster.Holes;
import dyntomo.scan.Geometry;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Takes the fringes of free propagation out of the views of one material, by the filter of D. Paganin, S. C. Mayo, T.
 * E. Gureyev, P. R. Miller and S. W. Wilkins, "Simultaneous phase and amplitude extraction from a single defocused
 * image
 * of a homogeneous object" (2002). The result is again a line integral of the attenuation.
 *
 * @param deltaBeta the material's refractive decrement over its absorption index
 * @param energy in keV
 * @param distance from the object to the detector, in the scan's unit
 * @param millimetres in that unit
 */
public record PhaseRetrieval(double deltaBeta, double energy, double distance, double millimetres) {
    /** h c, in keV mm. */
    private static final double WAVELENGTH_TIMES_ENERGY = 1.23984198e-6;

    /** The filter's tail has fallen a thousandfold after so many of its lengths. */
    private static final double TAIL = 7;

    /** So many bytes of views are held at a time. */
    private static final double BYTES_AT_ONCE = 64e6;

    public PhaseRetrieval {
        Require.within("delta_beta", deltaBeta, 1e-3, 1e6);
        Require.within("energy", energy, 0.01, 1e5);
        Require.positive("distance", distance);
    }

    /** The noise of the result is no longer that of counts, so the scan forgets its open beam. */
    public Scan applyTo(Scan measured, Progress progress) {
        Scan scan = Cuts.steady(measured);
        Shape shape = scan.shape();
        int rows = scan.detectorRows();
        int bins = shape.width();
        Geometry geometry = scan.geometry();
        // A magnified view is a plane wave's, at the distance over the magnification.
        double reach = distance / geometry.beam().magnification();
        double length = Math.sqrt(deltaBeta * WAVELENGTH_TIMES_ENERGY / energy / millimetres * reach / (4 * Math.PI));
        double[] across = squaredWaves(bins, length / geometry.resolution());
        double[] down = squaredWaves(rows, length / geometry.rowSpacing());
        Memory.require(
                16.0 * across.length * down.length * Threads.available() + BYTES_AT_ONCE, "the number of bins or rows");
        Movie result = Movie.ofAnySize(shape);
        int atOnce = (int) Math.max(1, BYTES_AT_ONCE / Float.BYTES / bins / rows);
        for (int first = 0; first < shape.planes(); first += rows) {
            for (int from = 0; from < shape.height(); from += atOnce) {
                progress.update(
                        "Retrieving the phase", (first + (double) rows * from / shape.height()) / shape.planes());
                float[][] views = new float[Math.min(atOnce, shape.height() - from)][rows * bins];
                for (int row = 0; row < rows; row++) {
                    float[] plane = scan.sinograms().plane(first + row);
                    for (int view = 0; view < views.length; view++) {
                        System.arraycopy(plane, (from + view) * bins, views[view], row * bins, bins);
                    }
                }
                Threads.forEach(views.length, view -> filter(views[view], bins, across, down));
                for (int row = 0; row < rows; row++) {
                    float[] plane = result.plane(first + row).clone();
                    for (int view = 0; view < views.length; view++) {
                        System.arraycopy(views[view], row * bins, plane, (from + view) * bins, bins);
                    }
                    result.setPlane(first + row, plane);
                }
            }
        }
        return scan.with(result).withOpenBeam(null);
    }

    /** (k L)^2 for each wave of a padded axis, where the filter's length L is so many of its steps. */
    private static double[] squaredWaves(int count, double length) {
        int padded = count == 1
                ? 1
                : Integer.highestOneBit(2 * (count + 2 * (int) Math.min(count, Math.ceil(TAIL * length) + 2)) - 1);
        return IntStream.range(0, padded)
                .mapToDouble(wave -> Math.pow(2 * Math.PI * length * Math.min(wave, padded - wave) / padded, 2))
                .toArray();
    }

    /** Changes a view in place. What was missing stays so. */
    private static void filter(float[] view, int bins, double[] across, double[] down) {
        int rows = view.length / bins;
        if (IntStream.range(0, view.length).noneMatch(pixel -> Float.isFinite(view[pixel]))) {
            return;
        }
        float[] whole = Holes.filled(view, bins);
        double[][][] lines = new double[down.length][2][across.length];
        for (int row = 0; row < down.length; row++) {
            int start = nearest(row, rows, down.length) * bins;
            Arrays.setAll(lines[row][0], bin -> StrictMath.exp(-whole[start + nearest(bin, bins, across.length)]));
            transform(lines[row], TransformType.FORWARD);
        }
        double[][] column = new double[2][down.length];
        for (int bin = 0; bin < across.length; bin++) {
            for (int row = 0; row < down.length; row++) {
                column[0][row] = lines[row][0][bin];
                column[1][row] = lines[row][1][bin];
            }
            transform(column, TransformType.FORWARD);
            for (int row = 0; row < down.length; row++) {
                column[0][row] /= 1 + across[bin] + down[row];
                column[1][row] /= 1 + across[bin] + down[row];
            }
            transform(column, TransformType.INVERSE);
            for (int row = 0; row < rows; row++) {
                lines[row][0][bin] = column[0][row];
                lines[row][1][bin] = column[1][row];
            }
        }
        for (int row = 0; row < rows; row++) {
            transform(lines[row], TransformType.INVERSE);
            for (int bin = 0; bin < bins; bin++) {
                int pixel = row * bins + bin;
                view[pixel] = Float.isFinite(view[pixel]) ? (float) -StrictMath.log(lines[row][0][bin]) : Float.NaN;
            }
        }
    }

    /** Half the padding repeats the last value, and the half that wraps round repeats the first. */
    private static int nearest(int index, int count, int padded) {
        return index < count ? index : 2 * index < count + padded ? count - 1 : 0;
    }

    private static void transform(double[][] line, TransformType direction) {
        FastFourierTransformer.transformInPlace(line, DftNormalization.STANDARD, direction);
    }
}
