package dyntomo.motion;

import dyntomo.linalg.Operator;

/** Theta: the forward differences of both parts of a flow, first all those to the right and then all those down. */
record FlowGradient(int width, int height) implements Operator {
    @Override
    public float[] apply(float[] motion) {
        float[] differences = new float[2 * motion.length];
        for (int row = 0; row < 2 * height; row++) {
            int end = (row + 1) * width;
            for (int i = row * width; i < end - 1; i++) {
                differences[i] = motion[i + 1] - motion[i];
            }
            for (int i = (row + 1) % height == 0 ? end : row * width; i < end; i++) {
                differences[motion.length + i] = motion[i + width] - motion[i];
            }
        }
        return differences;
    }

    @Override
    public float[] applyTransposed(float[] differences) {
        float[] motion = new float[differences.length / 2];
        for (int row = 0; row < 2 * height; row++) {
            int end = (row + 1) * width;
            for (int i = row * width; i < end - 1; i++) {
                motion[i] -= differences[i];
                motion[i + 1] += differences[i];
            }
            for (int i = (row + 1) % height == 0 ? end : row * width; i < end; i++) {
                motion[i] -= differences[motion.length + i];
                motion[i + width] += differences[motion.length + i];
            }
        }
        return motion;
    }
}
