package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.linalg.Operator;
import dyntomo.motion.FrameDifference;
import dyntomo.motion.MidwayDifference;
import java.util.Arrays;
import java.util.List;

/**
 * The differences of a run of square images: to the right, downwards, and to the next frame. They lie frame after
 * frame, three planes to a frame, with zeros where a neighbour is missing.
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
            if (frame < frames - 1) {
                float[] change = new float[pixels];
                between(frame).apply(plane(images, frame), plane(images, frame + 1), change);
                System.arraycopy(change, 0, differences, right + 2 * pixels, pixels);
            }
        });
        return differences;
    }

    @Override
    public float[] applyTransposed(float[] differences) {
        int pixels = size * size;
        float[] images = new float[differences.length / PLANES];
        Threads.forEach(frames, frame -> {
            int image = frame * pixels;
            int right = PLANES * image;
            float[] throughTime = new float[pixels];
            if (frame > 0) {
                addTransposed(frame - 1, differences, 1, throughTime);
            }
            if (frame < frames - 1) {
                addTransposed(frame, differences, -1, throughTime);
            }
            System.arraycopy(throughTime, 0, images, image, pixels);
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
        });
        return images;
    }

    private FrameDifference between(int pair) {
        return changes.isEmpty() ? FrameDifference.STILL : changes.get(pair);
    }

    /** Adds a pair's part to the frame after it (side 1) or before it (side -1). */
    private void addTransposed(int pair, float[] differences, int side, float[] sum) {
        between(pair).addTransposed(plane(differences, PLANES * pair + 2), side, sum);
    }

    private float[] plane(float[] planes, int index) {
        return Arrays.copyOfRange(planes, index * size * size, (index + 1) * size * size);
    }
}
