package dyntomo.parts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TilingTest {
    @Test
    void spansCoverTheAxisAndTheirWeightsAddUpToOne() {
        Random random = new Random(3);
        for (int trial = 0; trial < 500; trial++) {
            int longest = 1 + random.nextInt(40);
            Cut cut = new Cut(1 + random.nextInt(300), longest, random.nextInt(longest / 3 + 1));
            for (int position = 0; position < cut.length(); position++) {
                int at = position;
                int[] holding = IntStream.range(0, cut.count())
                        .filter(index -> cut.span(index).contains(at))
                        .toArray();
                assertArrayEquals(holding, cut.spansAt(at), cut.toString());
                assertEquals(
                        1,
                        Arrays.stream(holding)
                                .mapToDouble(index -> cut.weight(index, at))
                                .sum(),
                        1e-12,
                        cut.toString());
            }
            assertTrue(IntStream.range(0, cut.count())
                    .allMatch(index -> cut.span(index).length() <= longest));
        }
    }

    @Test
    void partsOfAnImageJoinIntoIt() {
        Shape shape = new Shape(2, 3, 13, 29);
        Hyperstack whole = Hyperstack.of(shape, plane -> new float[] {plane + 1, 2, 3, -plane, 5, 6});
        Job job = new Job(
                new Tiling(shape, new Cut(13, 6, 2), new Cut(29, 8, 2)), (part, progress) -> Piece.of(part.of(whole)));
        Hyperstack blended = job.run(Progress.NONE).images();
        assertEquals(0, Fixtures.error(blended, whole), 1e-6);
        Fixtures.assertSamePixels(
                blended, job.tiling().joined(index -> job.tiling().part(index).of(whole)));
    }

    @Test
    void noPartOfSeveralRowsHasASingleStep() {
        for (int rows : new int[] {2, 16, 17, 100}) {
            for (int steps = 2; steps < 40; steps++) {
                Tiling tiling = Tiling.byPlanes(new Shape(512, 512, rows, steps));
                assertTrue(IntStream.range(0, tiling.count())
                        .allMatch(index -> tiling.part(index).steps().length() > 1));
            }
        }
    }
}
