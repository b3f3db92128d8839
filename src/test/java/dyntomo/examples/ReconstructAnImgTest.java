package dyntomo.examples;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.scan.Angles;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;

class ReconstructAnImgTest {
    @Test
    void aDiscComesBackFromItsChords() {
        double[][] degrees = IntStream.range(0, 8)
                .mapToObj(Angles.golden(4, 8, 180)::ofFrame)
                .toArray(double[][]::new);
        double[] chords = IntStream.range(0, 33 * 4 * 8)
                .mapToDouble(ray -> 2 * Math.sqrt(Math.max(0, 100 - Math.pow(ray % 33 - 16, 2))))
                .toArray();
        RandomAccessibleInterval<FloatType> movie =
                ReconstructAnImg.movie(ArrayImgs.doubles(chords, 33, 4, 8), degrees, 31);
        assertArrayEquals(new long[] {31, 31, 8}, movie.dimensionsAsLongArray());
        assertEquals(1, movie.getAt(15, 15, 3).get(), 0.05);
        assertEquals(0, movie.getAt(15, 1, 3).get(), 0.05);
    }
}
