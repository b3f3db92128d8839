package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.linalg.Operator;
import dyntomo.solver.Difference;
import dyntomo.solver.Gradient;
import dyntomo.solver.LinearOperator;
import dyntomo.solver.MidwayDifference;
import java.util.Arrays;
import java.util.List;

/**
 * The differences of a run of square images, as one matrix: to the right, downwards, and to the next frame. They lie
 * frame after frame, three planes to a frame, with zeros where a neighbour is missing.
 *
 * @param changes the difference along the motion for each pair of frames, or none if nothing moves
 */
record Differences(int size, int frames, List<MidwayDifference> changes) implements Operator {
    /** The planes of differences for each image. */
    static final int PLANES = 3;

    @Override
    public float[] apply(float[] images) {
        int pixels = size * size;
        float[] differences = new float[PLANES * images.length];
        Threads.forEach(frames, frame -> {
            float[][] planes = new float[PLANES][pixels];
            float[] image = plane(images, frame);
            gradient().apply(new float[][] {image}, planes);
            if (frame < frames - 1) {
                between(frame).apply(new float[][] {image, plane(images, frame + 1)}, new float[][] {planes[2]});
            }
            for (int plane = 0; plane < PLANES; plane++) {
                System.arraycopy(planes[plane], 0, differences, (PLANES * frame + plane) * pixels, pixels);
            }
        });
        return differences;
    }

    @Override
    public float[] applyTransposed(float[] differences) {
        float[] images = new float[differences.length / PLANES];
        Threads.forEach(frames, frame -> {
            float[] image = new float[size * size];
            for (int pair = Math.max(0, frame - 1); pair <= Math.min(frame, frames - 2); pair++) {
                between(pair).addTransposed(new float[][] {plane(differences, PLANES * pair + 2)}, frame - pair, image);
            }
            float[][] steps = {plane(differences, PLANES * frame), plane(differences, PLANES * frame + 1)};
            gradient().addTransposed(steps, 0, image);
            System.arraycopy(image, 0, images, frame * image.length, image.length);
        });
        return images;
    }

    private Gradient gradient() {
        return new Gradient(size, size * size, 0);
    }

    private LinearOperator between(int pair) {
        return changes.isEmpty() ? new Difference(size * size) : changes.get(pair);
    }

    private float[] plane(float[] planes, int index) {
        return Arrays.copyOfRange(planes, index * size * size, (index + 1) * size * size);
    }
}
