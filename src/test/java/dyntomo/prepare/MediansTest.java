package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MediansTest {
    private static final double[] ODD_VALUES = {
        0.0, -0.0, 1, 1, -1, Double.MIN_VALUE, -Double.MIN_VALUE, 1e300, -1e300, Double.NaN, Double.POSITIVE_INFINITY
    };

    @Test
    void aQuantileIsThatOfTheSortedFiniteValues() {
        Random random = new Random(1);
        for (int trial = 0; trial < 5000; trial++) {
            double odd = trial % 3 / 2.0;
            double[] values = random.doubles(random.nextInt(40))
                    .map(draw -> draw < odd ? ODD_VALUES[random.nextInt(ODD_VALUES.length)] : random.nextGaussian())
                    .toArray();
            double[] sorted =
                    Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
            double share = random.nextInt(11) / 10.0;
            double place = share * (sorted.length - 1);
            double expected =
                    sorted.length == 0 ? Double.NaN : (sorted[(int) place] + sorted[(int) Math.ceil(place)]) / 2;
            assertEquals(expected, Medians.quantile(values, share), 0, Arrays.toString(values));
        }
    }
}
