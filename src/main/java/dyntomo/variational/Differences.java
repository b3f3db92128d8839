package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.linalg.Operator;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import java.util.Arrays;
import java.util.List;

/**
 * The differences of a run of square images: to the right, downwards, and x_(k+1) - M_k x_k. They lie frame after
 * frame, three planes to a frame, with zeros where a neighbour is missing.
 *
 * @param motions M_k, one fewer than there are frames
 */
record Differences(int size, List<Motion> motions) implements Operator {
    /** The planes of differences for each image. */
    static final int PLANES = 3;

    @Override
    public float[] apply(float[] images) {
        int pixels = size * size;
        float[] differences = new float[PLANES * images.length];
        Threads.forEach(motions.size() + 1, frame -> {
            int image = frame * pixels;
            int right = PLANES * image;
            for (int line = 0; line < pixels; line += size) {
                for (int i = line; i < line + size - 1; i++) {
                    differences[right + i] = images[image + i + 1] - images[image + i];
                }
            }
            for (int i = 0; i < pixels - size; i++) {
                differences[right + pixels + i] = images[image + i + size] - images[image + i];
            }
            if (frame < motions.size()) {
                double[] moved = motions.get(frame).apply(plane(images, frame));
                for (int i = 0; i < pixels; i++) {
                    differences[right + 2 * pixels + i] = images[image + pixels + i] - (float) moved[i];
                }
            }
        });
        return differences;
    }

    @Override
    public float[] applyTransposed(float[] differences) {
        int pixels = size * size;
        float[] images = new float[differences.length / PLANES];
        Threads.forEach(motions.size() + 1, frame -> {
            int image = frame * pixels;
            int right = PLANES * image;
            if (frame > 0) {
                System.arraycopy(differences, right - pixels, images, image, pixels);
            }
            for (int line = 0; line < pixels; line += size) {
                for (int i = line; i < line + size - 1; i++) {
                    images[image + i] -= differences[right + i];
                    images[image + i + 1] += differences[right + i];
                }
            }
            for (int i = 0; i < pixels - size; i++) {
                images[image + i] -= differences[right + pixels + i];
                images[image + i + size] += differences[right + pixels + i];
            }
            if (frame < motions.size()) {
                double[] moved = motions.get(frame).applyTransposed(plane(differences, PLANES * frame + 2));
                for (int i = 0; i < pixels; i++) {
                    images[image + i] -= (float) moved[i];
                }
            }
        });
        return images;
    }

    private double[] plane(float[] planes, int index) {
        return Vectors.toDoubles(Arrays.copyOfRange(planes, index * size * size, (index + 1) * size * size));
    }
}
