package dyntomo.simulate;

import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * A softwood log: dry heartwood with growth rings, a wet outer band, and whorls of knots that rise outwards from the
 * pith. A slice is as thick as a pixel is wide. Wet wood has an attenuation of 1.
 */
public final class SawLog implements Specimen {
    private static final double RING_WIDTH = 0.055;

    private final double radius;
    private final double band;
    private final double sliceThickness;
    private final double[] phases;
    private final List<Knot> knots = new ArrayList<>();

    /**
     * A cone from the pith.
     *
     * @param height where its axis leaves the pith
     * @param rise of its axis for each unit outwards
     * @param reach where it ends, as a share of the way to the wet band
     * @param girth its largest radius
     */
    private record Knot(double height, double bearing, double rise, double reach, double girth) {}

    /** The seed decides the outline, the band and the knots. */
    public SawLog(int size, int slices, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        radius = random.nextDouble(0.72, 0.84);
        band = random.nextDouble(0.1, 0.16);
        sliceThickness = 2.0 / size;
        phases = random.doubles(3, 0, 2 * Math.PI).toArray();
        for (double height = random.nextDouble(0.08, 0.16);
                height + 0.25 < slices * sliceThickness;
                height += random.nextDouble(0.4, 0.5)) {
            int count = random.nextInt(3, 6);
            double first = random.nextDouble(2 * Math.PI);
            for (int index = 0; index < count; index++) {
                knots.add(new Knot(
                        height + random.nextDouble(-0.02, 0.02),
                        first + (index + random.nextDouble(-0.15, 0.15)) * 2 * Math.PI / count,
                        random.nextDouble(0.1, 0.3),
                        random.nextDouble(0.8, 1),
                        random.nextDouble(0.045, 0.075)));
            }
        }
    }

    @Override
    public double at(double x, double y, int slice) {
        double depth = depth(x, y, slice);
        if (depth >= 1) {
            return 0;
        }
        if (depth > 1 - band || knot(x, y, slice, depth) > 0) {
            return 1;
        }
        return 0.45 + 0.03 * Math.sin(2 * Math.PI * depth * radius / RING_WIDTH);
    }

    /** The knots, numbered from 1, at the centres of a square of pixels. */
    public Hyperstack labels(int size, int slices) {
        return Hyperstack.of(new Shape(size, size, slices, 1), slice -> {
            float[] plane = new float[size * size];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                int row = pixel / size;
                double x = (2 * (pixel % size) + 1.0) / size - 1;
                double y = 1 - (2 * row + 1.0) / size;
                double depth = depth(x, y, slice);
                plane[pixel] = depth > 1 - band ? 0 : knot(x, y, slice, depth);
            }
            return plane;
        });
    }

    /** 0 at the pith and 1 at the bark. */
    private double depth(double x, double y, int slice) {
        double bearing = Math.atan2(y, x);
        double twist = 0.3 * slice * sliceThickness;
        double outline = 1
                + 0.04 * Math.sin(2 * bearing + phases[0] + twist)
                + 0.025 * Math.sin(3 * bearing + phases[1])
                + 0.01 * Math.sin(twist + phases[2]);
        return Math.sqrt(x * x + y * y) / (radius * outline);
    }

    private int knot(double x, double y, int slice, double depth) {
        for (int index = 0; index < knots.size(); index++) {
            Knot knot = knots.get(index);
            double above = slice * sliceThickness - knot.height;
            if (Math.abs(above) < 0.4 && depth > 0.12 && depth < knot.reach * (1 - band)) {
                double outwards = x * Math.cos(knot.bearing) + y * Math.sin(knot.bearing);
                double sideways = y * Math.cos(knot.bearing) - x * Math.sin(knot.bearing);
                if (outwards > 0
                        && Math.hypot(sideways, above - knot.rise * outwards) < knot.girth * Math.sqrt(depth)) {
                    return index + 1;
                }
            }
        }
        return 0;
    }
}
