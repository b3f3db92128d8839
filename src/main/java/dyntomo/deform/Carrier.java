package dyntomo.deform;

import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.raster.Lattice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Carries an image to any moment of a {@link Deformation}, by linear interpolation. Beyond a face, the face's value
 * goes on. Where each voxel comes from is remembered only while that takes little memory.
 */
final class Carrier {
    private static final int MOST_VOXELS_REMEMBERED = 3 << 20;

    private final Map<Double, List<Points>> remembered = new ConcurrentHashMap<>();
    private final Deformation deformation;
    private final Lattice lattice;
    private final Offsets offsets;

    Carrier(Deformation deformation, Lattice lattice) {
        this.deformation = deformation;
        this.lattice = lattice;
        offsets = new Offsets(deformation, lattice);
    }

    /** Overwrites the slices with the image at a moment. */
    void carry(float[] image, double moment, float[][] slices) {
        forEachLine(moment, line -> line.read(image, slices[line.slice()]));
    }

    /** Adds the transpose of {@link #carry} to an image. */
    void addTransposed(float[][] slices, double moment, float[] sum) {
        forEachLine(moment, line -> line.spread(slices[line.slice()], sum));
    }

    private void forEachLine(double moment, Consumer<Points> visitor) {
        List<Points> known = remembered.get(moment);
        if (known != null) {
            known.forEach(visitor);
            return;
        }
        boolean keep = (remembered.size() + 1L) * lattice.size() <= MOST_VOXELS_REMEMBERED;
        List<Points> lines = new ArrayList<>();
        offsets.forEach(deformation.at(moment), (row, slice, moved) -> {
            if (keep || lines.isEmpty()) {
                lines.add(new Points(lattice));
            }
            Points line = lines.get(lines.size() - 1);
            line.find(row, slice, moved);
            visitor.accept(line);
        });
        if (keep) {
            remembered.put(moment, lines);
        }
    }

    /** How far the material at each voxel has moved from one moment to another. */
    Flow flow(double from, double to) {
        Flow start = offsetsAt(from);
        Flow end = offsetsAt(to);
        // The material keeps its place in the image: v + end(p + v) = start(p).
        Flow moved = Flow.still(lattice);
        for (int round = 0; round < 6; round++) {
            Flow last = moved;
            moved = Flow.of(
                    lattice,
                    axis -> Vectors.toFloats(Vectors.minus(
                            Vectors.toDoubles(start.along(axis)), Vectors.toDoubles(last.sample(end.along(axis), 1)))));
        }
        return moved;
    }

    private Flow offsetsAt(double moment) {
        Flow field = Flow.still(lattice);
        int width = lattice.width();
        offsets.forEach(deformation.at(moment), (row, slice, moved) -> {
            for (int axis = 0; axis < moved.length; axis++) {
                System.arraycopy(moved[axis], 0, field.along(axis), (slice * width + row) * width, width);
            }
        });
        return field;
    }
}
