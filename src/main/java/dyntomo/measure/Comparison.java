package dyntomo.measure;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.linalg.Vectors;
import dyntomo.raster.Blur;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The errors of an image against a reference. Pixels that are not finite in either are left out.
 *
 * @param planes the figures of each plane
 * @param relativeError RRE: the norm of the error over that of the reference, averaged over the planes that have one
 * @param peakSignalToNoise PSNR in decibels, of the whole, with the reference's largest magnitude as the peak
 * @param similarity SSIM, averaged over the planes, after Z. Wang, A. Bovik, H. Sheikh and E. Simoncelli, "Image
 *     quality assessment: from error visibility to structural similarity" (2004)
 */
public record Comparison(Table planes, double relativeError, double peakSignalToNoise, double similarity) {
    private static final Blur WINDOW = new Blur(1.5);

    public static Comparison of(Hyperstack image, Hyperstack reference, Progress progress) {
        Shape shape = image.shape();
        Shape other = reference.shape();
        if (shape.width() != other.width()
                || shape.height() != other.height()
                || shape.rows() != other.rows()
                || shape.steps() != other.steps()) {
            throw new BadInputException("The image is " + shape + ", but the reference is " + other
                    + ". Reconstruct with the reference's size and pixel.");
        }
        DoubleSummaryStatistics range = IntStream.range(0, shape.planes())
                .boxed()
                .flatMapToDouble(index -> Arrays.stream(Vectors.toDoubles(reference.plane(index))))
                .filter(Double::isFinite)
                .summaryStatistics();
        double peak = Math.max(range.getMax(), -range.getMin());
        double span = range.getMax() > range.getMin() ? range.getMax() - range.getMin() : peak > 0 ? peak : 1;
        Table planes = new Table("slice", "frame", "rre", "psnr", "ssim");
        double squaredError = 0;
        long count = 0;
        for (int index = 0; index < shape.planes(); index++) {
            progress.update("Comparing", (double) index / shape.planes());
            float[] ours = image.plane(index).clone();
            float[] theirs = reference.plane(index).clone();
            double error = 0;
            double energy = 0;
            int valid = 0;
            for (int i = 0; i < ours.length; i++) {
                boolean finite = Float.isFinite(ours[i]) && Float.isFinite(theirs[i]);
                if (finite) {
                    error += Math.pow((double) ours[i] - theirs[i], 2);
                    energy += (double) theirs[i] * theirs[i];
                    valid++;
                }
                ours[i] = finite ? (float) (ours[i] / span) : 0;
                theirs[i] = finite ? (float) (theirs[i] / span) : 0;
            }
            int frame = index / shape.slices();
            planes.add(
                    index % shape.slices() + 1,
                    frame + 1,
                    energy > 0 ? Math.sqrt(error / energy) : Double.NaN,
                    decibels(peak, error / valid),
                    similarity(ours, theirs, shape.width()));
            squaredError += error;
            count += valid;
        }
        return new Comparison(
                planes, mean(planes.column("rre")), decibels(peak, squaredError / count), mean(planes.column("ssim")));
    }

    private static double decibels(double peak, double meanSquare) {
        return 10 * Math.log10(peak * peak / meanSquare);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
    }

    /** For planes whose range is 1. */
    private static double similarity(float[] first, float[] second, int width) {
        float[] firstMean = WINDOW.apply(first, width);
        float[] secondMean = WINDOW.apply(second, width);
        float[] squares = new float[first.length];
        float[] products = new float[first.length];
        for (int i = 0; i < first.length; i++) {
            squares[i] = first[i] * first[i] + second[i] * second[i];
            products[i] = first[i] * second[i];
        }
        squares = WINDOW.apply(squares, width);
        products = WINDOW.apply(products, width);
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            double crossed = (double) firstMean[i] * secondMean[i];
            double own = (double) firstMean[i] * firstMean[i] + (double) secondMean[i] * secondMean[i];
            sum += (2 * crossed + 1e-4)
                    / (own + 1e-4)
                    * (2 * (products[i] - crossed) + 9e-4)
                    / (squares[i] - own + 9e-4);
        }
        return sum / first.length;
    }
}
