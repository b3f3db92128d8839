package dyntomo.prepare;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.linalg.Minimum;
import dyntomo.linalg.Vectors;
import dyntomo.projector.JosephProjector;
import dyntomo.raster.Blur;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.LevelRows;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Fits a fan's distances, shifts and tilt so that a known phantom projects onto its scan. Blurred views come first, as
 * sharp ones that do not yet overlap give least squares no direction. The phantom's values may be off by a factor.
 */
public final class FanFit {
    private static final int MOST_VIEWS = 24;

    /** The blurs, as shares of the detector's width. */
    private static final double[] BLURS = {0.08, 0.03, 0.01, 0.003};

    private static final int STEPS_AT_EACH_BLUR = 25;

    private final Scan scan;
    private final Hyperstack phantom;
    private final double pixel;
    private final double length;
    private final float[] values;
    private final float[] image;

    private FanFit(Scan scan, Hyperstack phantom, double pixel, double length) {
        this.scan = scan;
        this.phantom = phantom;
        this.pixel = pixel;
        this.length = length;
        values = scan.sinograms().plane(0);
        image = phantom.plane(0);
    }

    /** Uses the first plane of the phantom and of the scan, or a cone's level row. The scan's own fan is the start. */
    public static Calibrated fit(Scan scan, Hyperstack phantom, double pixel, Progress progress) {
        Require.within("pixel", pixel, 1e-12, 1e12);
        if (!(scan.geometry().beam() instanceof FanBeam rough)) {
            throw new BadInputException("A reference calibrates a fan. Set beam=fan with a rough sod and sdd, or leave "
                    + "reference out to find the axis.");
        }
        Scan first = Cuts.rows((rough.cone() ? levelRow(scan, phantom) : scan).frame(0), 1, 1);
        FanFit fit = new FanFit(
                Cuts.thinned(first, Math.min(MOST_VIEWS, first.shape().height())),
                phantom,
                pixel,
                rough.sourceToAxis());
        double[] point = {
            1,
            rough.magnification(),
            rough.sourceShift() / fit.length,
            rough.detectorShift() / fit.length,
            Math.toRadians(rough.tilt())
        };
        double before = fit.misfit(rough.withCone(false));
        if (!Double.isFinite(before)) {
            throw new BadInputException(
                    "The reference or the scan is empty or not finite. Give the phantom's image and its scan.");
        }
        for (int level = 0; level < BLURS.length; level++) {
            point = fit.improved(point, BLURS[level], progress.step(level, BLURS.length));
        }
        FanBeam fan = fit.beam(point);
        return new Calibrated(scan.geometry().withBeam(fan.withCone(rough.cone())), before, fit.misfit(fan));
    }

    private static Scan levelRow(Scan cone, Hyperstack phantom) {
        int rows = cone.shape().slices();
        double level = cone.geometry().alignment().levelRow(rows);
        if (phantom.shape().planes() > 1) {
            throw new BadInputException("A cone is fitted in its level row, but the reference has "
                    + phantom.shape().planes() + " planes. Give the one slice that lay level with the source.");
        }
        if (level < -0.5 || level > rows - 0.5) {
            throw new BadInputException("A cone is fitted to a reference in its level row, but level_row="
                    + Numbers.text(level) + " lies off the detector. Leave reference out to find the axis.");
        }
        return LevelRows.around(level, 1, rows).asFan(cone);
    }

    /** A point holds the four lengths over the rough sod, and the tilt in radians. */
    private FanBeam beam(double[] point) {
        double toAxis = Math.max(0.05, point[0]);
        return new FanBeam(
                toAxis * length,
                Math.max(toAxis, point[1]) * length,
                point[2] * length,
                point[3] * length,
                Numbers.clamp(Math.toDegrees(point[4]), -79, 79));
    }

    private double[] improved(double[] start, double share, Progress progress) {
        double sigma = share * scan.shape().width();
        // A step of the differences moves the shadow by a small part of the blur.
        double step = 0.05 * sigma * scan.geometry().resolution() / length;
        List<Minimum> seen = new ArrayList<>();
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(0.1)
                    .withCostRelativeTolerance(1e-4)
                    .optimize(new LeastSquaresBuilder()
                            .start(start)
                            .target(new double[values.length])
                            .model(at -> {
                                progress.update("Fitting the fan", (double) seen.size() / STEPS_AT_EACH_BLUR);
                                Pair<RealVector, RealMatrix> line = linearised(at.toArray(), step, sigma);
                                seen.add(new Minimum(
                                        at.toArray(), line.getFirst().getNorm()));
                                return line;
                            })
                            .maxEvaluations(STEPS_AT_EACH_BLUR)
                            .maxIterations(STEPS_AT_EACH_BLUR)
                            .build());
        } catch (MathIllegalStateException exhausted) {
            // The best point so far goes on to the next blur.
        }
        return Collections.min(seen, Comparator.comparingDouble(Minimum::cost)).point();
    }

    private Pair<RealVector, RealMatrix> linearised(double[] point, double step, double sigma) {
        List<double[]> residuals = Threads.map(point.length + 1, index -> {
            double[] moved = point.clone();
            if (index < point.length) {
                moved[index] += step;
            }
            return residual(beam(moved), sigma);
        });
        double[] here = residuals.get(point.length);
        RealMatrix slopes = new Array2DRowRealMatrix(here.length, point.length);
        for (int index = 0; index < point.length; index++) {
            slopes.setColumn(index, Vectors.scaled(1 / step, Vectors.minus(residuals.get(index), here)));
        }
        return new Pair<>(new ArrayRealVector(here), slopes);
    }

    private double misfit(FanBeam fan) {
        double[] residual = residual(fan, 0);
        return Math.sqrt(Vectors.dot(residual, residual));
    }

    /** The blurred scan less the best multiple of the blurred projection, over the norm of the former. */
    private double[] residual(FanBeam fan, double sigma) {
        Shape shape = phantom.shape();
        double[] model = blurred(
                new JosephProjector(scan.geometry().withBeam(fan), 0, shape.width(), shape.height(), pixel)
                        .project(image),
                sigma);
        double[] measured = blurred(values, sigma);
        double norm = Math.sqrt(Vectors.dot(measured, measured));
        Vectors.addScaled(
                -Vectors.dot(model, measured) / Math.max(Vectors.dot(model, model), Double.MIN_NORMAL),
                model,
                measured,
                model.length);
        return Vectors.scaled(1 / norm, measured);
    }

    /** Blurs along the bins, with the missing measurements as zero. */
    private double[] blurred(float[] rays, double sigma) {
        int bins = scan.shape().width();
        int views = scan.shape().height();
        float[] byBin = new float[rays.length];
        for (int ray = 0; ray < rays.length; ray++) {
            byBin[ray % bins * views + ray / bins] = Float.isFinite(values[ray]) ? rays[ray] : 0;
        }
        return Vectors.toDoubles(new Blur(sigma).downAndTransposed(byBin, views, bins));
    }
}
