package dyntomo.tubes;

import dyntomo.base.Memory;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Noise;
import dyntomo.projector.Problem;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What is left of the measurements after the tubes that were taken off. Lengths are in bins as seen at the axis, and
 * values in standard deviations of the noise, so no unit matters.
 */
final class Views {
    /** Even without noise, no scan is taken to match the model better than this share of its signal. */
    private static final double LEAST_NOISE = 0.01;

    private final List<SliceRays> rays;
    private final List<double[]> residuals;
    private final double noise;
    private final double reach;

    Views(Scan scan) {
        Geometry geometry = scan.geometry();
        Problem problem = Problem.of(scan, new Grid(2, 1));
        int slices = problem.frames();
        Memory.require(100.0 * slices * scan.shape().planeSize(), "the number of slices");
        Excerpt whole = Excerpt.of(problem, slices);
        noise = Math.max(Noise.deviation(whole.frames()), LEAST_NOISE * whole.signal());
        residuals = whole.frames().stream()
                .map(frame -> Vectors.scaled(1 / noise, Vectors.toDoubles(frame.values())))
                .toList();
        IntFunction<SliceRays> ofSlice = slice -> new SliceRays(geometry, slice, geometry.resolution());
        rays = geometry.angles().rows() == 1
                ? Collections.nCopies(slices, ofSlice.apply(0))
                : Threads.map(slices, ofSlice);
        reach = geometry.fieldOfView() / geometry.resolution() / 2;
    }

    int slices() {
        return rays.size();
    }

    /** In the scan's own values. */
    double noise() {
        return noise;
    }

    /** The radius of the field of view. */
    double reach() {
        return reach;
    }

    SliceRays rays(int slice) {
        return rays.get(slice);
    }

    /** Missing measurements are not finite. */
    double[] residual(int slice) {
        return residuals.get(slice);
    }

    /** Takes a tube off, or with a negative density puts it back. */
    void remove(Tube tube, double density) {
        Threads.beat();
        for (int slice = tube.first(); slice < tube.end(); slice++) {
            remove(slice, tube.at(slice), density);
        }
    }

    void remove(int slice, Section section, double density) {
        rays(slice).add(section, -density, residual(slice));
    }

    /** The inner products of a section's projection with the residual and with itself. */
    Match match(int slice, Section section) {
        double[] sums = new double[2];
        double[] residual = residual(slice);
        rays(slice).forShadow(section, 1, ray -> {
            double chord = rays(slice).chord(section, ray, 1, null);
            sums[0] += Double.isFinite(residual[ray]) ? chord * residual[ray] : 0;
            sums[1] += Double.isFinite(residual[ray]) ? chord * chord : 0;
        });
        return new Match(sums[0], sums[1]);
    }

    /** How well a shape explains the residual. */
    record Match(double overlap, double energy) {
        /** The log of how much likelier the residual is with the shape than without. */
        double gain(double density) {
            return density * (overlap - density * energy / 2);
        }
    }
}
