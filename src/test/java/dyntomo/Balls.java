package dyntomo;

import dyntomo.base.Threads;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * A solid whose line integrals in a cone are exact, and owe nothing to the projectors.
 *
 * @param radius of an endless upright rod on the axis, or 0 for none
 * @param value of that rod
 * @param balls for each frame, rows of x, y, z, radius and value, which add to it
 */
public record Balls(double radius, double value, IntFunction<List<double[]>> balls) {
    /** No mirror image or turn of it is the same. It fits 32 voxels of width 1. */
    public static final Balls LOPSIDED = new Balls(
            0,
            0,
            frame -> List.of(
                    new double[] {0.5, -0.5, 0, 13, 0.04},
                    new double[] {6, 2, 5, 3, 0.06},
                    new double[] {-4, 6, -3, 3.5, -0.04},
                    new double[] {-2, -7, 6, 2.5, 0.05},
                    new double[] {3, -4, -7, 3, 0.03},
                    new double[] {-8, -2, 0, 2, 0.08}));

    /** A scan by a cone, with four rays a detector pixel and noise of a given deviation. */
    public Scan scan(Geometry geometry, int rows, int frames, double noise) {
        int bins = geometry.detector().bins();
        Movie scan = new Movie(new Shape(bins, geometry.angles().views(), rows, frames));
        Threads.forEach(rows * frames, plane -> {
            double[] angles = geometry.radians(plane / rows);
            List<double[]> now = balls.apply(plane / rows);
            double up = geometry.alignment().levelRow(rows) - plane % rows;
            Random random = new Random(plane * 7919L + 13);
            Arrays.fill(scan.plane(plane), Float.NaN);
            for (int ray = 0; ray < angles.length * bins; ray++) {
                double sum = 0;
                for (int part = 0; part < 4; part++) {
                    double across = geometry.detector().position(ray % bins + (part % 2 - 0.5) / 2);
                    double high = (up + (part - 1.5) / 4) * geometry.rowPitch();
                    sum += integral(now, geometry, angles[ray / bins], across, high) / 4;
                }
                scan.plane(plane)[ray] = (float) (sum + noise * random.nextGaussian());
            }
        });
        return new Scan(scan, geometry);
    }

    /** The mean of 27 points in each voxel of a grid that has slices. */
    public Hyperstack truth(Grid grid, int frames) {
        Movie truth = new Movie(new Shape(grid.size(), grid.size(), grid.slices(), frames));
        double middle = (grid.size() - 1) / 2.0;
        Threads.forEach(truth.shape().planes(), plane -> {
            List<double[]> now = balls.apply(plane / grid.slices());
            for (int pixel = 0; pixel < grid.pixels(); pixel++) {
                for (int part = 0; part < 27; part++) {
                    double x = grid.centreX() + (pixel % grid.size() - middle + (part % 3 - 1) / 3.0) * grid.pixel();
                    double y = grid.centreY()
                            - (Math.floorDiv(pixel, grid.size()) - middle + (part / 3 % 3 - 1) / 3.0) * grid.pixel();
                    double z = grid.height(plane % grid.slices() + (Math.floorDiv(part, 9) - 1) / 3.0);
                    truth.plane(plane)[pixel] += (float) (at(now, x, y, z) / 27);
                }
            }
        });
        return truth;
    }

    private double at(List<double[]> now, double x, double y, double z) {
        double sum = x * x + y * y < radius * radius ? value : 0;
        for (double[] ball : now) {
            sum += squares(x - ball[0], y - ball[1], z - ball[2]) < ball[3] * ball[3] ? ball[4] : 0;
        }
        return sum;
    }

    private double integral(List<double[]> now, Geometry geometry, double angle, double across, double high) {
        FanBeam beam = (FanBeam) geometry.beam();
        double roll = Math.toRadians(geometry.alignment().roll());
        double tilt = Math.toRadians(beam.tilt());
        double level = across * Math.cos(roll) - high * Math.sin(roll);
        double right = beam.detectorShift() + level * Math.cos(tilt) - beam.sourceShift();
        double ahead = beam.sourceToDetector() + level * Math.sin(tilt);
        double dz = across * Math.sin(roll) + high * Math.cos(roll);
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        double x = beam.sourceShift() * cosine + beam.sourceToAxis() * sine;
        double y = beam.sourceShift() * sine - beam.sourceToAxis() * cosine;
        double dx = right * cosine - ahead * sine;
        double dy = right * sine + ahead * cosine;
        double length = Math.sqrt(squares(dx, dy, dz));
        double flat = Math.sqrt(squares(dx, dy, 0));
        double sum = value * chord(radius, Math.pow((x * dy - y * dx) / flat, 2)) * length / flat;
        for (double[] ball : now) {
            double along = ((ball[0] - x) * dx + (ball[1] - y) * dy + ball[2] * dz) / length;
            sum += ball[4] * chord(ball[3], squares(ball[0] - x, ball[1] - y, ball[2]) - along * along);
        }
        return sum;
    }

    private static double chord(double radius, double squaredDistance) {
        return 2 * Math.sqrt(Math.max(0, radius * radius - squaredDistance));
    }

    private static double squares(double x, double y, double z) {
        return x * x + y * y + z * z;
    }
}
