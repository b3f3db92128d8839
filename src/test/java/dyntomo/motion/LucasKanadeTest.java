package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.raster.Lattice;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LucasKanadeTest {
    @ParameterizedTest
    @CsvSource({"48, 1, 1, 0", "48, 20, 1, 0.8", "25, 9, 2, -0.5"})
    void aTextureThatShearsIsFollowedAlongEveryAxis(int width, int slices, double spacing, double deeper) {
        Lattice lattice = new Lattice(width, width + 3, slices);
        List<float[]> frames = IntStream.range(0, 3)
                .mapToObj(frame -> Vectors.toFloats(IntStream.range(0, lattice.size())
                        .mapToDouble(voxel -> {
                            double time = frame - 0.5;
                            double x = voxel % width - time * 1.3;
                            double y = voxel / width % lattice.height() - time * down(x, width);
                            double z = spacing * (voxel / lattice.planeSize() - time * deeper);
                            return Math.sin(0.5 * x + 0.2 * z)
                                    + Math.sin(0.45 * y - 0.3 * x)
                                    + Math.sin(0.3 * z + 0.15 * y);
                        })
                        .toArray()))
                .toList();
        Flow flow = new LucasKanade(4).estimate(frames, lattice, spacing).get(0);
        for (int column : new int[] {width / 2 - 3, width / 2 + 3}) {
            int voxel = slices / 2 * lattice.planeSize() + width / 2 * width + column;
            assertEquals(1.3, flow.right()[voxel], 0.1);
            assertEquals(down(column, width), flow.down()[voxel], 0.1);
            assertEquals(deeper, slices > 1 ? flow.deeper()[voxel] : 0, 0.1);
        }
    }

    @ParameterizedTest
    @CsvSource({"128, 3", "128, 9", "203, 30"})
    void aShiftIsFoundWithAWindowOfAnyWidth(int width, double window) {
        List<float[]> frames = IntStream.range(0, 2)
                .mapToObj(frame -> Vectors.toFloats(IntStream.range(0, width * width)
                        .mapToDouble(pixel -> Math.sin(0.11 * (pixel % width - 2.4 * frame))
                                + Math.sin(0.13 * (pixel / width + 1.1 * frame)))
                        .toArray()))
                .toList();
        Flow flow = new LucasKanade(window).estimate(frames, width).get(0);
        assertEquals(2.4, flow.right()[width / 2 * width + width / 2], 0.03);
        assertEquals(-1.1, flow.down()[width / 2 * width + width / 2], 0.03);
    }

    @Test
    void theOuterSlicesHaveTheirWholeSlope() {
        Lattice lattice = new Lattice(3, 3, 3);
        float[] ramp = Vectors.toFloats(
                IntStream.range(0, 27).mapToDouble(voxel -> 2 * (voxel / 9)).toArray());
        float[] squares = NormalEquations.of(ramp, ramp, Flow.still(lattice), float[]::clone)
                .matrix()[5];
        assertArrayEquals(new float[] {4, 4, 4}, new float[] {squares[4], squares[13], squares[22]});
    }

    @Test
    void neighbouringPairsOfFramesPullOnEachOther() {
        List<float[]> frames = IntStream.of(0, 1, 1, 2)
                .mapToObj(shift -> Vectors.toFloats(IntStream.range(0, 900)
                        .mapToDouble(pixel -> Math.sin(0.4 * (pixel % 30 - shift)) + Math.sin(0.4 * (pixel / 30)))
                        .toArray()))
                .toList();
        double neighbour = Math.exp(-1 / (2 * 0.7 * 0.7));
        assertEquals(
                2 * neighbour / (1 + 2 * neighbour),
                new LucasKanade(4).estimate(frames, 30).get(1).right()[465],
                0.03);
    }

    @Test
    void aFlowOnAFinerLatticeIsLongerAlongEachAxis() {
        Flow finer = Flow.of(new Lattice(2, 2, 2), axis -> Vectors.toFloats(Vectors.filled(8, 1)))
                .resized(new Lattice(4, 6, 8));
        assertArrayEquals(new float[] {2, 3, 4}, new float[] {finer.right()[9], finer.down()[9], finer.deeper()[9]});
    }

    private static double down(double x, int width) {
        return -0.6 + 0.04 * (x - width / 2.0);
    }
}
