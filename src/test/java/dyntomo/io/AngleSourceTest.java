package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.scan.Angles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AngleSourceTest {
    private static final String CLEAN = "0.5,60.25,120\n-30,90.75,150.5\n";
    private static final Angles EXPECTED = new Angles(new double[] {0.5, 60.25, 120}, new double[] {-30, 90.75, 150.5});

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTF-8",
                "UTF-16",
                "UTF-16LE",
                "UTF-16BE",
                "x-UTF-16LE-BOM",
                "UTF-32",
                "X-UTF-32LE-BOM",
                "windows-1252",
                "x-MacRoman",
                "IBM437",
                "Shift_JIS",
                "GBK"
            })
    void anyEncodingGivesTheSameAngles(String encoding) throws IOException {
        String text = CLEAN.replace(",", "°,").replace("\n", "°\r\n");
        assertEquals(EXPECTED, read(text.getBytes(Charset.forName(encoding)), 3, 2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\ufeff0.5,60.25,120\r-30,90.75,150.5",
                "0,5;60,25;120\n-30;90,75;150,5\n",
                "0,5 60,25 120\n-30 90,75 150,5\n",
                "\"0,5\",\"60,25\",120\n-30,\"90,75\",\"150,5\"\n",
                "Scan of 3 May\n\nview 1,view 2,view 3\n0.5,60.25,120\n,,\n-30,90.75,150.5,\nEnd\n",
                "sep=;\n;0.5;60.25;120\n;\u221230;90.75;150.5\n",
                "# angles\n  0.5   60.25\t120 # first\n-3.0E+1 | +90.75 | 150.5 deg\n",
                "0.5\n60.25\n120\n\n-30\n90.75\n150.5\n",
                "0,5\n60,25\n120\n-30\n90,75\n150,5\n",
                "a,b,c,note\n0.5,60.25,120,checked\n-30,90.75,150.5,done twice\n",
                "[0.5, 60.25, 120, -30, 90.75, 150.5]"
            })
    void anyLayoutGivesTheSameAngles(String text) throws IOException {
        assertEquals(EXPECTED, read(text, 3, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN,90,150", "30,,150", "30,#N/A,150", "30,9O,150", "NaN,NaN,NaN", "30,abc,150"})
    void aBadAngleIsNamedByItsRow(String row) {
        Fixtures.assertRefused("row 2", () -> read("0,60,120\n" + row + "\n", 3, 2));
        Fixtures.assertRefused("row 1", () -> read(row + "\n0,60,120\n", 3, 2));
    }

    @Test
    void aWrongCountGivesBothCounts() {
        Fixtures.assertRefused("6 angles in 2 rows, but the scan has 2 frames of 4 views", () -> read(CLEAN, 4, 2));
    }

    @Test
    void oneListAndStartStepServeEveryFrame() {
        Angles expected = new Angles(new double[] {10, 46, 82});
        assertEquals(expected, read("10\n46\n82", 3, 7));
        assertEquals(expected, new AngleSource("10:36", null).read(3, 7, Progress.NONE));
        assertEquals(expected, new AngleSource("10,46,82", null).read(3, 7, Progress.NONE));
    }

    @Test
    void radiansAreBelievedWhenStatedAndSuspectedWhenNot() {
        assertArrayEquals(
                new double[] {0, 90}, read("angle (rad)\n0\n1.5707963\n", 2, 1).ofFrame(0), 1e-4);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        new AngleSource("0:0.1", null).read(31, 1, warnings);
        assertTrue(warnings.toString().contains("angle_unit"));
    }

    @Test
    void anyTextGivesAnglesOrARefusal() {
        Random random = new Random(11);
        String alphabet = "0123456789.,;- \t\n\n\"#e°x[";
        int read = 0;
        for (int trial = 0; trial < 3000; trial++) {
            String text = random.ints(random.nextInt(12), 0, alphabet.length())
                    .mapToObj(index -> alphabet.substring(index, index + 1))
                    .collect(Collectors.joining());
            try {
                read += new AngleLayout(null, null, Optional.empty())
                                        .read(text, null)
                                        .count()
                                > 0
                        ? 1
                        : 0;
            } catch (BadInputException refusal) {
                assertTrue(refusal.getMessage().contains("angles"), text);
            }
        }
        assertTrue(read > 300);
    }

    private Angles read(String text, int views, int frames) {
        return read(text.getBytes(StandardCharsets.UTF_8), views, frames);
    }

    private Angles read(byte[] bytes, int views, int frames) {
        try {
            Path file = Files.write(folder.resolve("angles.csv"), bytes);
            return new AngleSource(file.toString(), null).read(views, frames, Progress.NONE);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
