package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.linalg.Operator;
import dyntomo.projector.Frame;
import dyntomo.projector.Projector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** H of a run of frames, without the missing rays and with each other times the root of its weight. Images, and
 * measurements, lie frame after frame in one array. */
final class MeasuredRays implements Operator {
    private final List<Frame> frames;
    private final List<int[]> measured = new ArrayList<>();
    private final int[] starts;
    private final int pixels;

    MeasuredRays(List<Frame> run) {
        frames = List.copyOf(run);
        pixels = frames.get(0).projector().pixelCount();
        starts = new int[frames.size() + 1];
        for (int index = 0; index < frames.size(); index++) {
            Frame frame = frames.get(index);
            measured.add(IntStream.range(0, frame.values().length)
                    .filter(frame::isMeasured)
                    .toArray());
            starts[index + 1] = starts[index] + measured.get(index).length;
        }
    }

    /** y. */
    float[] data() {
        return gathered(frame -> frames.get(frame).values());
    }

    @Override
    public float[] apply(float[] images) {
        return gathered(frame -> frames.get(frame)
                .projector()
                .project(Arrays.copyOfRange(images, frame * pixels, (frame + 1) * pixels)));
    }

    @Override
    public float[] applyTransposed(float[] values) {
        float[] images = new float[frames.size() * pixels];
        Threads.forEach(frames.size(), frame -> {
            Projector projector = frames.get(frame).projector();
            float[] rays = new float[projector.rayCount()];
            int next = starts[frame];
            for (int ray : measured.get(frame)) {
                rays[ray] = root(frame, ray) * values[next++];
            }
            System.arraycopy(projector.backProject(rays), 0, images, frame * pixels, pixels);
        });
        return images;
    }

    private float[] gathered(IntFunction<float[]> raysOfFrame) {
        float[] values = new float[starts[frames.size()]];
        Threads.forEach(frames.size(), frame -> {
            float[] rays = raysOfFrame.apply(frame);
            int next = starts[frame];
            for (int ray : measured.get(frame)) {
                values[next++] = root(frame, ray) * rays[ray];
            }
        });
        return values;
    }

    private float root(int frame, int ray) {
        return (float) Math.sqrt(frames.get(frame).weight(ray));
    }
}
