package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.fuzz.FuzzContract;
import dyntomo.scan.AngleUnit;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

class AngleFuzzTest extends FuzzContract {
    /** Each holds two frames of three views. */
    private static final List<String> SAMPLES = List.of(
            "0.5,60.25,120\n-30,90.75,150.5\n",
            "# angles in degrees\r\n0\r\n30,5\r\n60\r\n90\r\n120\r\n150\r\nEnd\r\n",
            "frame;a;b;c;note\n1;0°;60°;120°;\"first, slow\"\n2;30°;90°;150°;ok\n",
            "Views\tExposure(ms)\n6\t708.0\nView\tAngle(deg)\tTime(s)\n1\t000.03\t2.8\n2\t030.26\t3.5\n3\t060.49\t4.2\n"
                    + "4\t090.1\t4.9\n5\t120.2\t5.6\n6\t150.3\t6.3\n",
            "p_1.tif 12:00:01 0 mrad\np_2.tif 12:00:02 524 mrad\np_3.tif 12:00:03 1047 mrad\n",
            "1: 0 2.5\n2: 111.25 3.1\n3: 42.49 3.7\n4: 153.74 4.3\n5: 84.98 4.9\n6: 16.23 5.5\n");

    @Override
    protected List<byte[]> samples(Path folder) {
        return Stream.concat(
                        SAMPLES.stream().map(text -> text.getBytes(StandardCharsets.UTF_8)),
                        Stream.of(SAMPLES.get(2).getBytes(StandardCharsets.UTF_16)))
                .toList();
    }

    @Override
    protected void read(Path file) {
        AngleSource source = new AngleSource(file.toString(), null);
        for (AngleSource other :
                List.of(source, source.withColumn("2"), new AngleSource(file.toString(), AngleUnit.RADIANS))) {
            try {
                other.read(null, null, Progress.NONE);
            } catch (BadInputException refusal) {
                assertEquals(1, refusal.getMessage().lines().count());
            }
        }
        assertEquals(3, source.read(3, 2, Progress.NONE).views());
    }
}
