package dyntomo.tubes;

import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What one slice says about a section's parameters p, as the log likelihood -(p - a)' A (p - a) / 2 + b' (p - a).
 *
 * @param about a, where the projection was linearised
 * @param precision A
 * @param pull b
 */
record Evidence(double[] about, DMatrixRMaj precision, double[] pull) {
    /** In place of a number of frequencies, takes the views as they are. */
    static final int ALL_FREQUENCIES = -1;

    /** The aperture for a section whose place is known to within a standard deviation. */
    static double apertureFor(Section section, double placeDeviation) {
        return Math.max(1, Math.min(3 * placeDeviation, 1.5 * section.radius()));
    }

    /** A slice that says nothing. */
    static Evidence none(Section section) {
        int count = section.parameters().length;
        return new Evidence(section.parameters(), new DMatrixRMaj(count, count), new double[count]);
    }

    /**
     * Linearises a section that has not been taken off the residual.
     *
     * @param aperture the derivatives are averaged over so many bins. At a shadow's edge they are steep, and hold only
     *     over distances far shorter than the section is known to
     * @param frequencies only the Fourier components of each view up to this one count
     */
    static Evidence of(Views views, int slice, Section section, double density, double aperture, int frequencies) {
        SliceRays rays = views.rays(slice);
        int count = section.parameters().length;
        double[] residual = views.residual(slice).clone();
        rays.add(section, -density, residual);
        // A row for each derivative, and one for the residual.
        double[][] rows = new double[count + 1][rays.count()];
        double[] weights = views.weights(slice);
        double[] slopes = new double[count];
        rays.forShadow(section, aperture, ray -> {
            rays.chord(section, ray, aperture, slopes);
            double root = Math.sqrt(weights[ray]);
            for (int index = 0; index < count; index++) {
                rows[index][ray] = Double.isFinite(residual[ray]) ? root * density * slopes[index] : 0;
            }
            residual[ray] *= root;
        });
        rows[count] = Vectors.map(residual, value -> Double.isFinite(value) ? value : 0);
        if (frequencies != ALL_FREQUENCIES) {
            DMatrixRMaj waves = waves(rays.bins(), frequencies);
            Arrays.setAll(
                    rows, row -> Dense.product(Block.of(rows[row], rays.views(), rays.bins()), Block.of(waves)).data);
        }
        DMatrixRMaj precision = new DMatrixRMaj(count, count);
        double[] pull = new double[count];
        for (int i = 0; i < count; i++) {
            pull[i] = Vectors.dot(rows[i], rows[count]);
            for (int j = 0; j < count; j++) {
                precision.set(i, j, Vectors.dot(rows[i], rows[j]));
            }
        }
        return new Evidence(section.parameters(), precision, pull);
    }

    /** The same as a measurement of exactly the parameters that it is about. */
    Evidence centred() {
        return new Evidence(about, precision, new double[pull.length]);
    }

    /** The same with its precision times a factor. */
    Evidence weighted(double factor) {
        DMatrixRMaj scaled = precision.copy();
        CommonOps_DDRM.scale(factor, scaled);
        return new Evidence(about, scaled, Vectors.scaled(factor, pull));
    }

    /** The same with a prior of some precision that the section is round and of density 1. */
    Evidence restrained(double restraint) {
        DMatrixRMaj firmer = precision.copy();
        double[] drawn = pull.clone();
        for (int index = Section.CIRCLE; index < about.length; index++) {
            firmer.add(index, index, restraint);
            drawn[index] -= restraint * about[index];
        }
        return new Evidence(about, firmer, drawn);
    }

    /** The covariance of the slice's own estimate. What it cannot tell gets a large variance. */
    DMatrixRMaj covariance() {
        DMatrixRMaj inverse = Dense.plusDiagonal(precision, Vectors.filled(pull.length, 1e-4));
        CommonOps_DDRM.invert(inverse);
        return inverse;
    }

    /** Orthonormal columns: the constant, and then a cosine and a sine of each frequency. */
    private static DMatrixRMaj waves(int bins, int frequencies) {
        double[] cosines = IntStream.range(0, bins)
                .mapToDouble(bin -> Math.cos(2 * Math.PI * bin / bins))
                .toArray();
        double[] sines = IntStream.range(0, bins)
                .mapToDouble(bin -> Math.sin(2 * Math.PI * bin / bins))
                .toArray();
        DMatrixRMaj waves = new DMatrixRMaj(bins, 2 * frequencies + 1);
        for (int bin = 0; bin < bins; bin++) {
            waves.set(bin, 0, Math.sqrt(1.0 / bins));
            for (int wave = 1; wave <= frequencies; wave++) {
                waves.set(bin, 2 * wave - 1, Math.sqrt(2.0 / bins) * cosines[wave * bin % bins]);
                waves.set(bin, 2 * wave, Math.sqrt(2.0 / bins) * sines[wave * bin % bins]);
            }
        }
        return waves;
    }
}
