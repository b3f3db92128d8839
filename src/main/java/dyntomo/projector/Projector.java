package dyntomo.projector;

import dyntomo.raster.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The matrix H of one frame. It has a row for each ray, view by view, and a column for each pixel, row by row from the
 * top, and in a cone, slice by slice. Back projection is its exact transpose. Implementations are safe for several
 * threads at once.
 */
public interface Projector {
    /** Receives the entries of one row of H. */
    @FunctionalInterface
    interface Entries {
        void add(int pixel, double weight);
    }

    int pixelCount();

    int rayCount();

    /** The number of views, each of which has the same number of rays. */
    int viewCount();

    /** The rays in one row of a view. */
    default int binCount() {
        return rayCount() / Math.max(1, viewCount());
    }

    /** How many slices the image has. Only a cone looks through more than one. */
    default int slices() {
        return 1;
    }

    /** Overwrites {@code rays} with H times the image. */
    void project(float[] image, float[] rays);

    /** Overwrites {@code image} with H' times the rays. */
    void backProject(float[] rays, float[] image);

    /** Projects an image that is held slice by slice, from one of those on. */
    default void project(float[][] slices, int first, float[] rays) {
        project(Lattice.joined(Arrays.asList(slices).subList(first, first + slices())), rays);
    }

    /** Back-projects into such an image. */
    default void backProject(float[] rays, float[][] slices, int first) {
        float[] image = slices() == 1 ? slices[first] : new float[pixelCount()];
        backProject(rays, image);
        for (int slice = 0, area = pixelCount() / slices(); slices() > 1 && slice < slices(); slice++) {
            System.arraycopy(image, slice * area, slices[first + slice], 0, area);
        }
    }

    /** The rays of each image in a list of slices: of each slice, or in a cone, of all together. */
    default float[][] projectEach(List<float[]> slices) {
        float[][] all = slices.toArray(float[][]::new);
        float[][] rays = new float[all.length / slices()][rayCount()];
        for (int image = 0; image < rays.length; image++) {
            project(all, image * slices(), rays[image]);
        }
        return rays;
    }

    /** Lists the entries of one row. */
    void trace(int ray, Entries entries);

    /** Where its rays run and when, if it follows from a geometry. */
    default Optional<Placement> placement() {
        return Optional.empty();
    }

    default float[] project(float[] image) {
        float[] rays = new float[rayCount()];
        project(image, rays);
        return rays;
    }

    /** H' times the rays in double precision, for where rounding would be amplified. */
    default double[] backProject(double[] rays) {
        double[] image = new double[pixelCount()];
        for (int ray = 0; ray < rays.length; ray++) {
            double value = rays[ray];
            if (value != 0) {
                trace(ray, (pixel, weight) -> image[pixel] += weight * value);
            }
        }
        return image;
    }

    default float[] backProject(float[] rays) {
        float[] image = new float[pixelCount()];
        backProject(rays, image);
        return image;
    }
}
