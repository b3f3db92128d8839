package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.base.Progress;
import dyntomo.motion.Scenes.Solid;
import dyntomo.raster.Lattice;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

/** What the estimators' contract asks on planes, in volumes. */
class VolumeFlowTest {
    private static final Lattice BOX = new Lattice(40, 34, 28);
    private static final Solid ROCK = Scenes.solid(1, 7);

    /** Each part of the motion varies along the other two axes. */
    private static final List<Solid> TWIST = List.of(
            (x, y, z) -> 1 - 0.06 * y + 0.04 * z,
            (x, y, z) -> 0.06 * x + Math.sin(z / 12),
            (x, y, z) -> -0.7 - 0.05 * z + 0.03 * x - 0.02 * y);

    private final List<String> warnings = new ArrayList<>();

    @Test
    void recoversATwistUnderAPress() {
        assertEquals(0, error(between(BOX, 1, moving(TWIST), ROCK), TWIST, 4), 0.04);
        assertEquals(List.of(), warnings);
    }

    @Test
    void isUnmovedByGainOffsetAndShading() {
        Flow plain = between(BOX, 1, moving(TWIST), ROCK);
        Flow darker = between(BOX, 1, moving(TWIST), (x, y, z) -> 1e-9 * (ROCK.at(x, y, z) + 50));
        for (int axis = 0; axis < 3; axis++) {
            assertArrayEquals(plain.along(axis), darker.along(axis), 0.02f);
        }
        Solid shaded = (x, y, z) -> (1 + x / 40) * ROCK.at(x, y, z) + 8 * Math.sin(z / 12) + y / 3;
        assertEquals(0, error(between(BOX, 1, moving(TWIST), shaded), TWIST, 4), 0.07);
    }

    @Test
    void findsAShiftFarBeyondTheGrain() {
        List<Solid> shift = shift(11.3, -9.5, 7.6);
        assertEquals(0, error(between(BOX, 1, moving(shift), ROCK), shift, 0), 0.08);
    }

    @Test
    void followsSlicesThatLieFarApart() {
        Solid smooth = Scenes.solid(2, 14);
        List<Solid> field = List.of((x, y, z) -> 0.1 * z, (x, y, z) -> 2 * Math.sin(z / 4), (x, y, z) -> 1.4);
        Solid sliced = (x, y, z) -> smooth.at(x, y, 3 * z);
        assertEquals(0, error(between(new Lattice(40, 34, 14), 3, moving(sliced, field), sliced), field, 3), 0.08);
    }

    @Test
    void aPyramidKeepsFarSlicesUntilTheVoxelsAreCubes() {
        Lattice box = new Lattice(60, 60, 20);
        for (Level level : Level.of(Scenes.volume(box, ROCK), box, 3).pyramid()) {
            Lattice lattice = level.lattice();
            assertEquals(Math.min(20, lattice.width()), lattice.slices());
            assertEquals((double) lattice.width() / lattice.slices(), level.depth(), 1e-9);
        }
    }

    @Test
    void followsThinVolumesAndStaysNearTinyOnes() {
        List<Solid> shift = shift(2.5, -1.25, 0.4);
        assertEquals(0, error(between(new Lattice(40, 34, 4), 1, moving(shift), ROCK), shift, 0), 0.12);
        for (Lattice tiny : List.of(new Lattice(1, 1, 2), new Lattice(3, 2, 40), new Lattice(30, 20, 2))) {
            assertEquals(0, error(between(tiny, 1, moving(shift(0, 0, 0.3)), ROCK), shift(0, 0, 0.3), 0), 1);
        }
    }

    @Test
    void bridgesUnknownVoxelsAndNoise() {
        Random random = new Random(3);
        Solid before = moving(TWIST);
        Flow flow = between(
                BOX,
                1,
                (x, y, z) -> random.nextInt(20) == 0 || Math.abs(z) < 1.5 ? Double.NaN : before.at(x, y, z),
                (x, y, z) -> Math.hypot(x - 5, y) < 4 ? Double.NaN : ROCK.at(x, y, z) + random.nextGaussian());
        assertEquals(0, error(flow, TWIST, 4), 0.1);
        assertEquals(List.of(), warnings);
    }

    @Test
    void findsNoMotionInFlatEqualOrUnknownVolumes() {
        for (Solid after : List.<Solid>of(ROCK, (x, y, z) -> 7, (x, y, z) -> Double.NaN)) {
            assertEquals(0, error(between(new Lattice(14, 12, 10), 1, ROCK, after), shift(0, 0, 0), 0));
        }
    }

    @Test
    void warnsOfVolumesThatHaveNothingInCommon() {
        between(BOX, 1, ROCK, Scenes.solid(5, 7));
        assertTrue(warnings.toString().contains("may be wrong"), warnings::toString);
    }

    @Test
    void givesTheSameFlowOnOneThread() {
        Flow alone = Parallelization.runSingleThreaded(() -> between(BOX, 1, moving(TWIST), ROCK));
        Flow shared = Parallelization.runWithNumThreads(3, () -> between(BOX, 1, moving(TWIST), ROCK));
        for (int axis = 0; axis < 3; axis++) {
            assertArrayEquals(alone.along(axis), shared.along(axis));
        }
    }

    private Flow between(Lattice lattice, double depth, Solid before, Solid after) {
        Progress progress = new Progress() {
            @Override
            public void update(String stage, double fraction) {}

            @Override
            public void warn(String message) {
                warnings.add(message);
            }
        };
        return new RobustFlow(progress)
                .between(
                        Level.of(Scenes.volume(lattice, before), lattice, depth),
                        Level.of(Scenes.volume(lattice, after), lattice, depth));
    }

    private static List<Solid> shift(double right, double down, double deeper) {
        return List.of((x, y, z) -> right, (x, y, z) -> down, (x, y, z) -> deeper);
    }

    private static Solid moving(List<Solid> field) {
        return moving(ROCK, field);
    }

    /** The frame that a field turns into the still one. */
    private static Solid moving(Solid still, List<Solid> field) {
        return (x, y, z) -> still.at(
                x + field.get(0).at(x, y, z),
                y + field.get(1).at(x, y, z),
                z + field.get(2).at(x, y, z));
    }

    /** The mean distance from the true field, so many voxels away from the faces. */
    private static double error(Flow flow, List<Solid> field, int margin) {
        Lattice box = flow.lattice();
        List<float[]> truth =
                field.stream().map(part -> Scenes.volume(box, part)).toList();
        double sum = 0;
        int count = 0;
        for (int slice = margin; slice < box.slices() - margin; slice++) {
            for (int row = margin; row < box.height() - margin; row++) {
                for (int column = margin; column < box.width() - margin; column++, count++) {
                    int voxel = slice * box.planeSize() + row * box.width() + column;
                    double square = 0;
                    for (int axis = 0; axis < 3; axis++) {
                        square += Math.pow(flow.along(axis)[voxel] - truth.get(axis)[voxel], 2);
                    }
                    sum += Math.sqrt(square);
                }
            }
        }
        return sum / count;
    }
}
