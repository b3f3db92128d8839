package dyntomo.segment;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The voxels around a voxel, nearest first. It holds whole shells of equal distance, so that it has no preferred
 * direction, and it is clipped at the volume's edges. However unequal the spacing, voxels that share a face are in it.
 */
final class Neighbourhood {
    /** Stands for a neighbour that is outside the volume. */
    static final int NONE = -1;

    /** Distances that differ by less than this share are equal: files round the spacing. */
    private static final double TOLERANCE = 1e-4;

    private record Step(int x, int y, int z, double length) {
        boolean crossesFace() {
            return Math.abs(x) + Math.abs(y) + Math.abs(z) == 1;
        }
    }

    private final Volume volume;
    private final Step[] steps;
    private final int[] shells;
    private final int[] faces;

    /** Takes the number of shells that comes nearest to the wanted number of neighbours. */
    Neighbourhood(Volume volume, int wanted) {
        this.volume = volume;
        Spacing spacing = volume.spacing;
        double radius = Math.min(Math.min(spacing.x(), spacing.y()), volume.slices > 1 ? spacing.z() : spacing.x());
        while (within(radius).size() < wanted) {
            radius *= 1.25;
        }
        List<Step> ball = within(radius * (1 + TOLERANCE));
        int[] ballShells = shellsOf(ball);
        int size = IntStream.rangeClosed(1, ball.size())
                .filter(end -> end == ball.size() || ballShells[end] != ballShells[end - 1])
                .boxed()
                .min(Comparator.comparingInt(end -> Math.abs(end - wanted)))
                .orElseThrow();
        List<Step> chosen = Stream.concat(
                        ball.stream().limit(size), box(1, 1, 1).filter(Step::crossesFace))
                .distinct()
                .sorted(Comparator.comparingDouble(Step::length))
                .toList();
        steps = chosen.toArray(Step[]::new);
        shells = shellsOf(chosen);
        faces = IntStream.range(0, steps.length)
                .filter(rank -> steps[rank].crossesFace())
                .toArray();
    }

    /** How many voxels share a face, an edge or a corner with one. */
    static int touching(int slices) {
        return slices > 1 ? 26 : 8;
    }

    /** Those voxels, whatever the spacing. */
    static Neighbourhood ofTouching(Volume volume) {
        return new Neighbourhood(
                new Volume(volume.width, volume.height, Spacing.CUBIC, volume.values), touching(volume.slices));
    }

    int size() {
        return steps.length;
    }

    int faceCount() {
        return faces.length;
    }

    /** The shell, from 0, of the neighbour with a rank. */
    int shell(int rank) {
        return shells[rank];
    }

    Site around(int voxel) {
        return new Site(voxel);
    }

    /** One voxel's view of its neighbours. */
    final class Site {
        private final int column;
        private final int row;
        private final int slice;

        private Site(int voxel) {
            column = volume.column(voxel);
            row = volume.row(voxel);
            slice = volume.slice(voxel);
        }

        /** The voxel with a rank, or {@link #NONE}. */
        int neighbour(int rank) {
            Step step = steps[rank];
            int x = column + step.x;
            int y = row + step.y;
            int z = slice + step.z;
            return x < 0 || y < 0 || z < 0 || x >= volume.width || y >= volume.height || z >= volume.slices
                    ? NONE
                    : (z * volume.height + y) * volume.width + x;
        }

        /** The voxel that shares a face, or {@link #NONE}. */
        int across(int face) {
            return neighbour(faces[face]);
        }
    }

    private List<Step> within(double radius) {
        Spacing spacing = volume.spacing;
        return box((int) (radius / spacing.x()), (int) (radius / spacing.y()), (int) (radius / spacing.z()))
                .filter(step -> step.length > 0 && step.length <= radius)
                .sorted(Comparator.comparingDouble(Step::length))
                .toList();
    }

    private Stream<Step> box(int reachX, int reachY, int reachZ) {
        Spacing spacing = volume.spacing;
        int layers = volume.slices > 1 ? reachZ : 0;
        Stream.Builder<Step> box = Stream.builder();
        for (int z = -layers; z <= layers; z++) {
            for (int y = -reachY; y <= reachY; y++) {
                for (int x = -reachX; x <= reachX; x++) {
                    box.add(new Step(
                            x, y, z, Math.hypot(Math.hypot(x * spacing.x(), y * spacing.y()), z * spacing.z())));
                }
            }
        }
        return box.build();
    }

    private static int[] shellsOf(List<Step> sorted) {
        int[] shells = new int[sorted.size()];
        for (int rank = 1; rank < shells.length; rank++) {
            boolean farther = sorted.get(rank).length > sorted.get(rank - 1).length * (1 + TOLERANCE);
            shells[rank] = shells[rank - 1] + (farther ? 1 : 0);
        }
        return shells;
    }
}
