package dyntomo.prepare;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns counts into line integrals, and takes the detector's faults out of those. Planes are made when they are read.
 */
public final class Corrections {
    private Corrections() {}

    /**
     * Takes the logarithm. A flat or a dark is laid out like the scan, with exposures in place of views, or is a stack
     * of pictures of the detector. With no flat, each view's margins give the level of air.
     */
    public static Scan lineIntegrals(Scan counts, @Nullable Hyperstack flat, @Nullable Hyperstack dark) {
        Shape shape = counts.shape();
        List<float[]> darks = dark == null
                ? Collections.nCopies(shape.slices(), new float[shape.width()])
                : means("dark", dark, shape);
        List<float[]> flats = flat == null ? null : means("flat", flat, shape);
        Hyperstack integrals = Hyperstack.of(shape, index -> {
            float[] plane = counts.sinograms().plane(index);
            int slice = index % shape.slices();
            return flats == null
                    ? logarithms(plane, darks.get(slice))
                    : new FlatField(flats.get(slice), darks.get(slice)).lineIntegrals(plane);
        });
        return new Scan(
                        flats == null
                                ? againstMargins(integrals, counts.geometry().isCone())
                                : integrals,
                        counts.geometry())
                .withOpenBeam(openBeam(counts, flats, darks));
    }

    /** The usual counts of a ray that meets nothing, in the middle row. */
    private static double openBeam(Scan counts, @Nullable List<float[]> flats, List<float[]> darks) {
        Shape shape = counts.shape();
        int slice = shape.slices() / 2;
        if (flats != null) {
            return new FlatField(flats.get(slice), darks.get(slice)).openBeam();
        }
        float[] plane = counts.sinograms().plane(slice);
        return Medians.of(IntStream.range(0, shape.height())
                        .mapToObj(view -> Margins.of(plane, view, shape.width()))
                        .mapToDouble(sides -> Math.max(sides.left(), sides.right())))
                - Medians.of(Vectors.toDoubles(darks.get(slice)));
    }

    /** Marks dead and hot bins as missing, removes the offsets that draw rings, or both. */
    public static Scan mended(Scan scan, boolean deadBins, boolean rings, Progress progress) {
        return Screening.of(
                        scan,
                        new Mending(false, deadBins, rings ? Mending.Rings.REMOVE : Mending.Rings.LEAVE),
                        progress)
                .mended();
    }

    private static float[] logarithms(float[] counts, float[] dark) {
        // Any level serves as the flat, since that of air is taken off afterwards.
        float[] flat =
                Vectors.toFloats(Vectors.map(Vectors.toDoubles(dark), level -> level + Math.max(1, Math.abs(level))));
        float[] integrals = new FlatField(flat, dark).lineIntegrals(counts);
        for (int ray = 0; ray < integrals.length; ray++) {
            integrals[ray] -= (float) Math.log((double) flat[ray % dark.length] - dark[ray % dark.length]);
        }
        return integrals;
    }

    /** Takes the level of air off new planes. A cone's are all read first, as its rows share the beam. */
    private static Hyperstack againstMargins(Hyperstack logarithms, boolean cone) {
        Shape shape = logarithms.shape();
        AirOfCone shared = cone ? new AirOfCone(marginsOfRows(logarithms)) : null;
        return Hyperstack.of(shape, index -> {
            float[] plane = logarithms.plane(index);
            for (int view = 0; view < shape.height(); view++) {
                float air = (float)
                        (shared == null
                                ? Margins.of(plane, view, shape.width()).air()
                                : shared.at(index % shape.slices(), index / shape.slices() * shape.height() + view));
                for (int ray = view * shape.width(); ray < (view + 1) * shape.width(); ray++) {
                    plane[ray] -= air;
                }
            }
            return plane;
        });
    }

    private static double[][] marginsOfRows(Hyperstack logarithms) {
        Shape shape = logarithms.shape();
        double[][] margins = new double[shape.slices()][shape.frames() * shape.height()];
        Threads.forEach(shape.planes(), index -> {
            float[] plane = logarithms.plane(index);
            for (int view = 0; view < shape.height(); view++) {
                margins[index % shape.slices()][index / shape.slices() * shape.height() + view] =
                        Margins.of(plane, view, shape.width()).air();
            }
        });
        return margins;
    }

    /** The mean exposure of each detector row. */
    private static List<float[]> means(String key, Hyperstack exposures, Shape scan) {
        Shape shape = exposures.shape();
        int rows = scan.slices();
        boolean pictures = rows > 1 && shape.height() == rows;
        boolean likeScan = shape.slices() == rows;
        if (shape.width() != scan.width()
                || (pictures && likeScan)
                || !(pictures || likeScan || rows == 1 || shape.planes() == 1)) {
            throw new BadInputException("The " + key + " is " + shape + ", which does not say which of the scan's "
                    + scan.width() + " bins and " + rows + " rows each value is for. Give one picture of "
                    + scan.width() + " x " + rows + ", as Image > Stacks > Z Project makes.");
        }
        int distinct = pictures || likeScan ? rows : 1;
        double[][] sums = new double[distinct][shape.width()];
        for (int index = 0; index < shape.planes(); index++) {
            float[] plane = exposures.plane(index);
            for (int pixel = 0; pixel < plane.length; pixel++) {
                sums[pictures ? pixel / shape.width() : index % distinct][pixel % shape.width()] += plane[pixel];
            }
        }
        double share = (double) distinct / shape.height() / shape.planes();
        return IntStream.range(0, rows)
                .mapToObj(row -> Vectors.toFloats(Vectors.scaled(share, sums[row % distinct])))
                .toList();
    }
}
