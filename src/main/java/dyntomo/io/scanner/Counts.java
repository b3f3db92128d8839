package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.prepare.FlatField;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Optional;
import java.util.stream.Stream;

/** Applies the flats and darks that come with a file's counts. */
final class Counts {
    private Counts() {}

    /** Some of the views of each plane. */
    static Hyperstack views(Hyperstack images, int[] views) {
        int bins = images.shape().width();
        return Hyperstack.of(images.shape().withPlane(bins, views.length), index -> {
            float[] plane = images.plane(index);
            float[] kept = new float[views.length * bins];
            for (int view = 0; view < views.length; view++) {
                System.arraycopy(plane, views[view] * bins, kept, view * bins, bins);
            }
            return kept;
        });
    }

    /** Line integrals, from the mean flat and the mean dark. Without flats, the counts above the dark level. */
    static Hyperstack corrected(
            Hyperstack counts, Optional<Hyperstack> flats, Optional<Hyperstack> darks, Request request) {
        Shape shape = counts.shape();
        Stream.concat(flats.stream(), darks.stream()).map(Hyperstack::shape).forEach(field -> {
            if (field.width() != shape.width() || field.slices() != shape.slices()) {
                throw new BadInputException("The flats or darks have " + field.width() + " x " + field.slices()
                        + " pixels, but the projections have " + shape.width() + " x " + shape.slices()
                        + ". Save them from one detector.");
            }
        });
        request.found().put("flats", flats.map(field -> field.shape().height()).orElse(0));
        request.found().put("darks", darks.map(field -> field.shape().height()).orElse(0));
        if (flats.isEmpty()) {
            request.progress()
                    .warn("The file has no flats, so no logarithm was taken. If it holds counts, "
                            + "use Prepare Sinogram (dyntomo prepare) next.");
        }
        return Hyperstack.of(shape, index -> {
            int row = index % shape.slices();
            float[] dark = darks.map(field -> mean(field, row)).orElseGet(() -> new float[shape.width()]);
            float[] plane = counts.plane(index).clone();
            if (flats.isPresent()) {
                return new FlatField(mean(flats.get(), row), dark).lineIntegrals(plane);
            }
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] -= dark[ray % dark.length];
            }
            return plane;
        });
    }

    /** Each bin's mean over the images in which it is finite. */
    private static float[] mean(Hyperstack field, int row) {
        float[] plane = field.plane(row);
        float[] mean = new float[field.shape().width()];
        for (int bin = 0; bin < mean.length; bin++) {
            double sum = 0;
            int count = 0;
            for (int ray = bin; ray < plane.length; ray += mean.length) {
                if (Float.isFinite(plane[ray])) {
                    sum += plane[ray];
                    count++;
                }
            }
            mean[bin] = (float) (sum / count);
        }
        return mean;
    }
}
