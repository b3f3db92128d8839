package dyntomo.io.scanner;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Spool;
import dyntomo.linalg.Vectors;
import dyntomo.prepare.FlatField;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies flats and darks. Between two runs of flats, each view gets the flat of its own moment. */
final class LineIntegrals {
    private final Shape shape;
    private final Progress progress;
    /** The mean dark and then the mean flat of each run, row by row. */
    private final Spool means;

    private final List<Double> runMoments = new ArrayList<>();
    private final double[] viewMoments;

    private LineIntegrals(Pictures views, Counts counts, Progress progress) {
        this.progress = progress;
        shape = views.shape();
        means = new Spool(shape.width());
        IntToDoubleFunction moment = counts.moments().orElse(index -> 0);
        viewMoments = views.indices().mapToDouble(moment).toArray();
        keepMean(counts.dark());
        Counts.Field flat = counts.flat();
        if (flat.pictures().isEmpty() && flat.level().isPresent()) {
            keepMean(flat);
            runMoments.add(0.0);
        }
        flat.pictures()
                .ifPresent(pictures -> runs(pictures, moment).forEach(run -> {
                    keepMean(flat.only(run::contains));
                    runMoments.add(run.stream()
                            .mapToDouble(moment::applyAsDouble)
                            .average()
                            .orElseThrow());
                }));
    }

    /**
     * The views as line integrals. Without a flat, they are the counts above the dark level.
     *
     * @param openBeam the usual counts of a ray that meets nothing, in the middle row, if there is a flat
     */
    record Values(Hyperstack planes, @Nullable Double openBeam) {}

    static Values of(Pictures views, Counts counts, Progress progress) {
        LineIntegrals integrals = new LineIntegrals(views, counts, progress.part(0, 0));
        Hyperstack sinograms = views.sinograms(progress);
        int rows = integrals.shape.slices();
        return new Values(
                Hyperstack.of(integrals.shape, index -> integrals.corrected(sinograms.plane(index), index % rows)),
                integrals.runMoments.isEmpty()
                        ? null
                        : new FlatField(integrals.means.plane(rows + rows / 2), integrals.means.plane(rows / 2))
                                .openBeam());
    }

    /** The flats that have no view between them, in the order of time. */
    private Collection<Set<Integer>> runs(Pictures flats, IntToDoubleFunction moment) {
        Map<Long, Set<Integer>> runs = new TreeMap<>();
        flats.indices().forEach(flat -> {
            long viewsBefore = Arrays.stream(viewMoments)
                    .filter(view -> view < moment.applyAsDouble(flat))
                    .count();
            runs.computeIfAbsent(viewsBefore, before -> new TreeSet<>()).add(flat);
        });
        return runs.values();
    }

    /** Each pixel's mean over the pictures in which it is finite. */
    private void keepMean(Counts.Field field) {
        int bins = shape.width();
        Memory.require(24.0 * bins * shape.slices(), "the size of the pictures");
        double[] sums = new double[bins * shape.slices()];
        int[] counts = new int[sums.length];
        field.pictures()
                .ifPresent(pictures -> pictures.forEach(
                        (values, index) -> {
                            for (int pixel = 0; pixel < values.length; pixel++) {
                                if (Float.isFinite(values[pixel])) {
                                    sums[pixel] += values[pixel];
                                    counts[pixel]++;
                                }
                            }
                        },
                        progress));
        Arrays.setAll(
                sums,
                pixel -> field.pictures().isPresent()
                        ? sums[pixel] / counts[pixel]
                        : field.level().orElse(0));
        for (int row = 0; row < shape.slices(); row++) {
            means.append(Vectors.toFloats(Arrays.copyOfRange(sums, row * bins, (row + 1) * bins)));
        }
    }

    private float[] corrected(float[] counts, int row) {
        int bins = shape.width();
        float[] dark = means.plane(row);
        float[] plane = new float[counts.length];
        if (runMoments.isEmpty()) {
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] = counts[ray] - dark[ray % bins];
            }
            return plane;
        }
        List<float[]> flats = IntStream.range(0, runMoments.size())
                .mapToObj(run -> means.plane((1 + run) * shape.slices() + row))
                .toList();
        for (int view = 0; view < shape.height(); view++) {
            float[] integrals = new FlatField(flatAt(viewMoments[view], flats), dark)
                    .lineIntegrals(Arrays.copyOfRange(counts, view * bins, (view + 1) * bins));
            System.arraycopy(integrals, 0, plane, view * bins, bins);
        }
        return plane;
    }

    private float[] flatAt(double moment, List<float[]> flats) {
        int next = (int) runMoments.stream().filter(run -> run <= moment).count();
        if (next == 0 || next == flats.size()) {
            return flats.get(Math.max(0, next - 1));
        }
        float share = (float) ((moment - runMoments.get(next - 1)) / (runMoments.get(next) - runMoments.get(next - 1)));
        float[] after = flats.get(next);
        float[] flat = flats.get(next - 1).clone();
        for (int bin = 0; bin < flat.length; bin++) {
            flat[bin] += share * (after[bin] - flat[bin]);
        }
        return flat;
    }
}
