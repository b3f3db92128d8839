package dyntomo.reconstruct;

import dyntomo.deform.CarriedImage;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.projector.Steps;
import dyntomo.raster.Lattice;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A part that is solved, which can be shown at any moment. */
interface Moving {
    /** The slices at a moment. */
    List<float[]> at(double moment);

    /** How far the material at each voxel moves from one moment to a later one: of all slices together, or of each. */
    List<Flow> flow(double from, double to);

    /** One image. */
    record Still(List<float[]> slices, int size) implements Moving {
        @Override
        public List<float[]> at(double moment) {
            return slices;
        }

        @Override
        public List<Flow> flow(double from, double to) {
            return List.of(Flow.still(new Lattice(size, size, slices.size())));
        }
    }

    /** One image and its deformation. */
    record Carried(CarriedImage image, DoubleUnaryOperator clock) implements Moving {
        @Override
        public List<float[]> at(double moment) {
            return image.at(clock.applyAsDouble(moment));
        }

        @Override
        public List<Flow> flow(double from, double to) {
            return List.of(image.flow(clock.applyAsDouble(from), clock.applyAsDouble(to)));
        }
    }

    /**
     * An image for each step, between which it fades.
     *
     * @param flows for each run of slices that moves as one, the flow midway between each step and the next
     */
    record Free(Steps steps, List<float[]> planes, List<List<Flow>> flows) implements Moving {
        @Override
        public List<float[]> at(double moment) {
            int slices = planes.size() / steps.all().size();
            double place = steps.place(moment);
            int before = (int) place;
            float share = (float) (place - before);
            return IntStream.range(0, slices)
                    .mapToObj(slice -> {
                        float[] image = planes.get(before * slices + slice).clone();
                        for (int pixel = 0; share > 0 && pixel < image.length; pixel++) {
                            image[pixel] += share * (planes.get((before + 1) * slices + slice)[pixel] - image[pixel]);
                        }
                        return image;
                    })
                    .toList();
        }

        @Override
        public List<Flow> flow(double from, double to) {
            double start = steps.place(from);
            double end = steps.place(to);
            return flows.stream()
                    .map(run -> {
                        Flow total = Flow.still(run.get(0).lattice());
                        for (int step = (int) start; step < end; step++) {
                            float share = (float) (Math.min(end, step + 1) - Math.max(start, step));
                            Flow midway = run.get(step);
                            total = total.then(Flow.of(
                                    midway.lattice(),
                                    axis -> Vectors.toFloats(Vectors.scaled(
                                            share, Vectors.toDoubles(midway.sample(midway.along(axis), share / 2))))));
                        }
                        return total;
                    })
                    .toList();
        }
    }
}
