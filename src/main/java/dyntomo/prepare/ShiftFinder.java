package dyntomo.prepare;

import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.Banded;
import dyntomo.linalg.Vectors;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Projector;
import dyntomo.projector.Window;
import dyntomo.raster.Blur;
import dyntomo.scan.Alignment;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds by how much each view is shifted along the detector. A first answer comes from the object's centre of mass,
 * which must follow a sine. Where frames have many views, each is then matched with the projection of their
 * reconstruction, after J. Dengler, "A multi-resolution approach to the 3D reconstruction from an electron microscope
 * tilt series solving the alignment problem without gold particles" (1989).
 *
 * <p>Shifts that follow a sine only move the object, and a common one is the axis, so neither is part of the answer.
 */
final class ShiftFinder {
    private static final int ROWS = 32;

    /** The centre of mass is taken to move along a line during about so many views. */
    private static final int VIEWS_ON_A_LINE = 30;

    private static final int VIEWS_TO_MATCH = 30;
    private static final int SIZE = 256;
    private static final int MOST_ROUNDS = 12;

    /** Matching ends when it moves the views by less than so many bins. */
    private static final double SETTLED = 0.01;

    /** Matching errs by up to so many bins, so centres that agree with it as closely are the better answer. */
    private static final double MATCHING_ERROR = 0.1;

    /** Shifts that last for about so many radians count as slow. */
    private static final double SLOW = 0.15;

    /** All rows as one. */
    private final Scan scan;

    private final Geometry geometry;
    private final int frames;

    private ShiftFinder(Scan scan) {
        this.scan = scan;
        geometry = scan.geometry();
        frames = scan.shape().steps();
    }

    /** Takes a scan whose views are not shifted yet. */
    static PerView find(Scan measured, Progress progress) {
        Scan upright = measured.upright();
        ShiftFinder finder = new ShiftFinder(Bands.mean(upright, Bands.spread(upright.detectorRows(), ROWS)));
        boolean fits = Symptoms.coveredEnds(finder.scan).isEmpty();
        boolean many = upright.shape().height() >= VIEWS_TO_MATCH;
        if (!many && (!fits || finder.frames * upright.shape().height() < 8)) {
            throw new BadInputException("align=true needs " + VIEWS_TO_MATCH
                    + " views in a frame, or else eight in all of an object that fits on the "
                    + "detector. Align the scan before it is split, or leave align out.");
        }
        double[][] shifts =
                fits ? finder.byCentres() : finder.perView(frame -> new double[finder.radians(frame).length]);
        for (int frame = 0; many && frame < finder.frames; frame++) {
            double[] matched = finder.matched(frame, shifts[frame], progress.step(frame, finder.frames));
            boolean agree = fits && Medians.deviation(Vectors.minus(matched, shifts[frame])) < MATCHING_ERROR;
            shifts[frame] = agree ? shifts[frame] : matched;
        }
        return new PerView(finder.perView(
                frame -> Vectors.map(shifts[frame], shift -> Math.rint(1000 * shift) / 1000)));
    }

    private double[][] byCentres() {
        double[][] centres = perView(frame -> {
            float[] plane = scan.sinograms().plane(frame);
            return IntStream.range(0, radians(frame).length)
                    .mapToDouble(view -> centre(plane, view))
                    .toArray();
        });
        int reach = VIEWS_ON_A_LINE / scan.shape().height() / 2;
        return perView(frame -> {
            int first = Numbers.clamp(frame - reach, 0, Math.max(0, frames - 1 - 2 * reach));
            return offSine(frame, first, Math.min(frames - 1, first + 2 * reach), other -> centres[other]);
        });
    }

    /** The bin of a view's centre of mass. */
    private double centre(float[] plane, int view) {
        double[] values = CentreOfMass.aboveAir(plane, view, scan.shape().width());
        double mass = Arrays.stream(values).sum();
        return mass > 0
                ? IntStream.range(0, values.length)
                                .mapToDouble(bin -> bin * values[bin])
                                .sum()
                        / mass
                : Double.NaN;
    }

    /** What is left of a frame's places beside those of a point that moves steadily from one frame to another. */
    private double[] offSine(int frame, int first, int last, IntFunction<double[]> places) {
        // In a fan, a point's path has a second harmonic too.
        boolean fan = geometry.beam() instanceof FanBeam;
        BiFunction<Integer, Double, double[]> terms = (other, angle) -> {
            double time = other - frame;
            double cosine = Math.cos(angle);
            double sine = Math.sin(angle);
            return new double[] {
                1,
                cosine,
                sine,
                time * cosine,
                time * sine,
                fan ? Math.cos(2 * angle) : 0,
                fan ? Math.sin(2 * angle) : 0
            };
        };
        Banded fit = new Banded(7, 7);
        IntStream.range(0, 7).forEach(term -> fit.addSquare(1e-9, term, new double[] {1}, 0));
        for (int other = first; other <= last; other++) {
            double[] angles = radians(other);
            double[] own = places.apply(other);
            for (int view = 0; view < angles.length; view++) {
                if (Double.isFinite(own[view])) {
                    fit.addSquare(1, 0, terms.apply(other, angles[view]), own[view]);
                }
            }
        }
        double[] path = fit.solve();
        double[] angles = radians(frame);
        return IntStream.range(0, angles.length)
                .mapToDouble(view -> places.apply(frame)[view] - Vectors.dot(path, terms.apply(frame, angles[view])))
                .map(shift -> Double.isFinite(shift) ? shift : 0)
                .toArray();
    }

    private double[] matched(int frame, double[] start, Progress progress) {
        Scan own = scan.frame(frame);
        int bins = own.shape().width();
        Grid field = Grid.covering(geometry, Math.min(SIZE, bins), null);
        Grid grid = field.withSize(field.size() * 3 / 2);
        Projector projector = new JosephProjector(own.geometry(), 0, grid);
        double[] shifts = start;
        for (int round = 0; start.length > 0 && round < MOST_ROUNDS; round++) {
            progress.update("Aligning the views", (double) round / MOST_ROUNDS);
            Scan moved = own.with(
                            own.geometry().withAlignment(new Alignment(0, null, new PerView(new double[][] {shifts}))))
                    .upright();
            float[] values = moved.sinograms().plane(0);
            Scan still = moved.with(Hyperstack.of(moved.shape(), index -> values));
            float[] model = projector.project(new FilteredBackProjection(still, grid, Filter.HANN)
                    .reconstruct(new Window(1), Progress.NONE)
                    .plane(0));
            // Far shifts show only in coarse detail.
            Blur blur = new Blur(Math.max(1.0, (double) bins / field.size()) * Math.max(1, 4 - round));
            double[] before = shifts;
            double[] steps = IntStream.range(0, shifts.length)
                    .mapToDouble(view -> before[view] + step(slopes(values, view, blur), slopes(model, view, blur)))
                    .toArray();
            double[] quick = quickPart(Vectors.minus(steps, start), radians(frame));
            shifts = offSine(frame, frame, frame, other -> Vectors.minus(start, Vectors.scaled(-1, quick)));
            double[] change = Vectors.minus(shifts, before);
            if (round > 2 && Vectors.dot(change, change) < SETTLED * SETTLED * change.length) {
                break;
            }
        }
        return shifts;
    }

    /**
     * Takes off what changes slowly with the angle. The reconstruction bends to follow such shifts, so matching cannot
     * find them, and its own small errors would add up there.
     */
    private static double[] quickPart(double[] shifts, double[] angles) {
        return IntStream.range(0, shifts.length)
                .mapToDouble(view -> {
                    Banded line = new Banded(2, 2);
                    line.addSquare(1e-9, 1, new double[] {1}, 0);
                    for (int other = 0; other < shifts.length; other++) {
                        double turn = Math.IEEEremainder(angles[other] - angles[view], 2 * Math.PI) / SLOW;
                        line.addSquare(Math.exp(-turn * turn / 2), 0, new double[] {1, turn}, shifts[other]);
                    }
                    return shifts[view] - line.solve()[0];
                })
                .toArray();
    }

    /** A view's slopes, which know nothing of what lies beyond the detector. */
    private double[] slopes(float[] plane, int view, Blur blur) {
        int bins = scan.shape().width();
        float[] slopes = new float[bins];
        for (int bin = 3; bin < bins - 3; bin++) {
            float slope = plane[view * bins + bin + 1] - plane[view * bins + bin - 1];
            slopes[bin] = Float.isFinite(slope) ? slope : 0;
        }
        return Vectors.toDoubles(blur.apply(slopes, bins));
    }

    /** The shift at which a view agrees best with its model. */
    private static double step(double[] view, double[] model) {
        int reach = Math.max(2, view.length / 16);
        double[] agreement = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(shift -> Vectors.dot(
                        view, Math.max(0, shift), model, Math.max(0, -shift), view.length - Math.abs(shift)))
                .toArray();
        int best = Vectors.indexOfLargest(agreement);
        double bend = DetectorRow.bend(agreement, best);
        return bend < 0 ? best - reach + (agreement[best - 1] - agreement[best + 1]) / (2 * bend) : 0;
    }

    private double[] radians(int frame) {
        return geometry.radians(frame);
    }

    private double[][] perView(IntFunction<double[]> ofFrame) {
        return IntStream.range(0, frames).mapToObj(ofFrame).toArray(double[][]::new);
    }
}
