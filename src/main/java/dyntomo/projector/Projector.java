package dyntomo.projector;

import java.util.Optional;

/**
 * The matrix H of one frame. It has a row for each ray, view by view, and a column for each pixel, row by row from the
 * top. Back projection is its exact transpose. Implementations are safe for several threads at once.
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

    /** Overwrites {@code rays} with H times the image. */
    void project(float[] image, float[] rays);

    /** Overwrites {@code image} with H' times the rays. */
    void backProject(float[] rays, float[] image);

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
