package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Angles;
import dyntomo.scan.Schedule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AngleLogTest {
    private static final double GOLDEN = 180 * Numbers.GOLDEN_SECTION;
    private static final List<double[]> SWEEPS = List.of(
            list(90, view -> 2 * view),
            list(180, view -> view),
            list(73, view -> 180 - 5 * view),
            list(200, view -> 0.9 * view),
            list(60, view -> view * GOLDEN % 180),
            list(60, view -> view * GOLDEN),
            list(120, view -> 12 * view),
            new Random(3).doubles(50, 0, 360).toArray());

    @TempDir
    Path folder;

    /** A header, then a line of: number from 1, angle, seconds, number from 0, and a motor that shakes. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                ">%d,%.4f",
                ">%4$d %2$.4f",
                ">%d: %.4f",
                ">%d:%.4f",
                ">%d\t%09.4f\t0.708",
                ">%d;%.4f;%.3f",
                ">%3$.3f,%2$.4f",
                ">%2$.4f %3$.3f",
                ">  %4d   %9.4f   %8.3f  %5$.2f  12.5",
                ">proj_%04d.tif %.4f",
                "Scan 3>proj_%04d.tif,%.4f,%.3f",
                ">2024-05-03 12:%4$tM:07.5,%2$.4f,ok",
                ">03.05.2024;9:%4$tM:07;%1$d;%2$.4f",
                ">%d,%.4f,\"beam on, shutter open\"",
                ">Projection %d: %.4f deg at %.3f s",
                ">n=%d time=%3$.3f angle=%2$.4f",
                ">%d,17%4$08d.5,%2$.4f",
                "# converted from radians>%2$.4f",
                "Rad lab, scan 3>%2$.4f",
                "Angle log, sample A>%d,%.4f",
                "angle,remarks>%2$.4f,checked",
                "Views\tExposure(ms)\n90\t708.0\nView\tAngle(deg)\tTime(s)>%d\t%.4f\t%.3f",
                "[Scan]\nViews=90\n\n[Data]\n;Nr\tXS\t\tRS\t\tClock>%d\t%5$.2f\t%2$.4f\t%3$.3f\t",
                "# time [s]  tilt [rad]  omega [deg]>%3$.3f %5$.2f %2$.4f",
                "no,target angle,actual angle>%d,%2$.1f,%2$.4f"
            })
    void aLogGivesItsAngles(String form) {
        String[] parts = form.split(">", -1);
        Random random = new Random(1);
        for (double[] angles : SWEEPS) {
            String text = parts[0] + "\n"
                    + lines(
                            angles.length,
                            view -> String.format(
                                    Locale.ROOT,
                                    parts[1],
                                    view + 1,
                                    angles[view],
                                    2.83 + 0.708 * view,
                                    (long) view,
                                    random.nextGaussian() / 10));
            assertRead(angles, text, angles.length, 1);
            assertRead(angles, text, angles.length, 7);
            assertRead(angles, text, angles.length, null);
        }
    }

    @Test
    void aLogMayRunThroughAllFramesAndNeedsNoCountOfViews() {
        double[] angles = list(10, view -> 17 * view + 3);
        for (String separator : List.of(",", " ", ": ")) {
            String text = lines(10, view -> (view + 1) + separator + (int) angles[view]);
            assertRead(angles, text, 2, 5);
            assertRead(angles, text, 2, null);
            assertEquals(5, read(text, 2, null).rows());
            assertEquals(new Angles(angles), read(text, null, null));
            assertEquals(new Angles(angles), read(text, null, 10));
        }
        assertRead(list(20, view -> view), lines(20, view -> (view + 1) + " " + view), 20, 1);
        assertRead(list(12, view -> 15 * view), lines(12, view -> view / 4 + "," + view % 4 + "," + 15 * view), 4, 3);
    }

    @Test
    void aTableStaysATableWithOrWithoutItsFrameNumbers() {
        for (Schedule schedule : Schedule.values()) {
            for (int views = 2; views < 7; views++) {
                for (int frames = 2; frames < 9; frames++) {
                    Angles table = schedule.angles(views, frames, 180, 1, 5);
                    String text = table.toString();
                    assertEquals(table, read(text, views, frames), text);
                    assertEquals(table, read(text, views, null), text);
                    assertEquals(table, read(text, null, frames), text);
                    assertEquals(table, read(text, null, null), text);
                    List<String> rows = text.lines().toList();
                    String named = lines(frames, frame -> "Frame " + frame + ": " + rows.get(frame) + ",ok");
                    assertEquals(table, read(named, views, frames), named);
                    if (views != frames || views > 2) {
                        String numbered = lines(frames, frame -> (frame + 1) + "," + rows.get(frame));
                        assertEquals(table, read(numbered, views, frames), numbered);
                    }
                }
            }
        }
        assertEquals(
                new Angles(new double[] {0, 60, 120}, new double[] {30}, new double[] {10, 70}),
                read("1;0;60;120\n2;30\n3;10;70", 3, 3));
        Fixtures.assertRefused("12 angles", () -> read(Angles.golden(3, 4, 180).toString(), 4, 3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Projection angles", "Angles per frame, scan 3", "Rotation angles, frame by frame"})
    void aSentenceNamesNoColumns(String title) {
        assertEquals(
                new Angles(new double[] {10, 50}, new double[] {3, 170}, new double[] {77}),
                read(title + "\n10,50,ok\n3,170,ok\n77,ok", null, null));
        assertRead(new double[] {68.2, 253.9, 7.5}, title + "\n68,2\n253,9\n7,5", 3, 1);
    }

    @Test
    void decimalCommasAreNoColumns() {
        for (double[] angles : List.of(
                list(180, view -> view + 0.5),
                list(179, view -> view * 180.0 / 179),
                list(180, view -> view + 0.5 + view % 7 / 1000.0),
                list(150, view -> 1.2 * view))) {
            IntFunction<String> written = view -> String.format(Locale.GERMAN, "%.4f", angles[view]);
            assertRead(angles, "Angles, measured\n" + lines(angles.length, written), angles.length, 1);
            assertRead(angles, lines(angles.length, view -> view + ";" + written.apply(view)), angles.length, 1);
            assertRead(angles, lines(angles.length, view -> "a.tif;" + written.apply(view)), angles.length, 1);
        }
    }

    @Test
    void remarksMayStandAnywhere() {
        assertRead(
                list(6, view -> 30 * view),
                "0 first view\n30\nbeam lost, paused\n60 checked\n90\n120\n150 last\nEnd of scan 3",
                6,
                1);
        assertRead(list(6, view -> 30 * view), "Frame 1\n0\n30\n60\nFrame 2\n90\n120\n150", 3, 2);
    }

    @Test
    void twoColumnsThatCouldBeAnglesNeedAName() {
        String text = "n,a,b\n" + lines(90, view -> view + "," + 2 * view + "," + 4 * view);
        Fixtures.assertRefused("angle_column=2", () -> read(text, 90, 1));
        for (String name : List.of("3", "B")) {
            assertEquals(
                    new Angles(list(90, view -> 4 * view)),
                    source(text, null).withColumn(name).read(90, 1, Progress.NONE));
        }
        Fixtures.assertRefused(
                "angle_column", () -> source(text, null).withColumn("4").read(90, 1, Progress.NONE));
    }

    @Test
    void aMistakeInALogIsNamed() {
        for (String bad : List.of("NaN", "", "1O")) {
            String text = lines(12, view -> view + "," + (view == 4 ? bad : 15.0 * view) + ",0.7");
            Fixtures.assertRefused("row 5", () -> read(text, 12, 1));
        }
        String spoilt = lines(13, view -> view + ",a.tif," + (view == 0 ? "about " : "") + 15 * view + ",0.7");
        Fixtures.assertRefused("row 1", () -> read(spoilt, 12, 1));
        Fixtures.assertRefused("12 angles", () -> read(lines(12, view -> view + " " + 15 * view), 14, 1));
        Fixtures.assertRefused("running number", () -> read(lines(12, view -> view + 1 + " " + view + "gon"), 12, 1));
    }

    @Test
    void theClosingLineOfANumberedLogIsLeftOutAloud() {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Angles angles = source(lines(37, view -> view + "\t" + 10 * view), null).read(36, 1, warnings);
        assertEquals(new Angles(list(36, view -> 10 * view)), angles);
        assertTrue(warnings.toString().contains("37"));
        Fixtures.assertRefused("37 angles", () -> read(lines(37, view -> Integer.toString(10 * view)), 36, 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "angle [rad]>%2$.7f",
                "# Angles in radians>%2$.7f",
                "Angle, rad>%2$.7f",
                "radians>%2$.7f",
                "n,theta_rad,tilt_deg>%d,%.7f,3",
                "n;ThetaRad>%d;%.7f",
                "n theta\n- (mrad)>%d %3$.4f",
                "Unit: mrad>%d %3$.4f",
                "Step 5 deg>%3$.4f mrad",
                ">%d,%3$.4fmrad,3°"
            })
    void aTitleOrASuffixStatesTheUnit(String form) {
        String[] parts = form.split(">", -1);
        String text = parts[0] + "\n"
                + lines(
                        36,
                        view -> String.format(
                                Locale.ROOT, parts[1], view, Math.toRadians(5 * view), Math.toRadians(5000 * view)));
        assertRead(list(36, view -> 5 * view), text, 36, 1);
    }

    @Test
    void degreesCalledRadiansAreSuspectedAndSoundRadiansAreNot() {
        for (double[] degrees : List.of(
                list(90, view -> view * 180.0 / 89),
                list(900, view -> 0.4 * view),
                list(150, view -> 2.4 * view),
                list(1800, view -> 0.1 * view),
                list(81, view -> 1.5 * view - 60),
                list(1570, view -> 0.22996 * view),
                list(60, view -> view * GOLDEN % 180),
                list(60, view -> view * GOLDEN),
                list(360, view -> 7.5 * view))) {
            assertTrue(warningsOfRadians(degrees).contains("angle_unit"), Arrays.toString(degrees));
            double[] radians = Arrays.stream(degrees)
                    .map(angle -> Math.rint(1e5 * Math.toRadians(angle)) / 1e5)
                    .toArray();
            assertEquals(new Fixtures.Warnings().toString(), warningsOfRadians(radians), Arrays.toString(radians));
        }
        for (double step : new double[] {Math.PI / 90, 0.1234, Math.PI * (3 - Math.sqrt(5))}) {
            for (int views : new int[] {76, 151, 1000, 5157}) {
                assertEquals(new Fixtures.Warnings().toString(), warningsOfRadians(list(views, view -> view * step)));
            }
        }
    }

    private static String warningsOfRadians(double[] angles) {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        new AngleSource(angles, AngleUnit.RADIANS).read(angles.length, 1, warnings);
        return warnings.toString();
    }

    private void assertRead(double[] expected, String text, int views, @Nullable Integer frames) {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Angles angles = source(text, null).read(views, frames, warnings);
        double[] all = IntStream.range(0, angles.rows())
                .mapToObj(angles::ofFrame)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        String start = text.substring(0, Math.min(200, text.length()));
        assertArrayEquals(expected, all, 1e-4, start);
        assertEquals(new Fixtures.Warnings().toString(), warnings.toString(), start);
    }

    private Angles read(String text, @Nullable Integer views, @Nullable Integer frames) {
        return source(text, null).read(views, frames, Progress.NONE);
    }

    private AngleSource source(String text, @Nullable AngleUnit unit) {
        try {
            return new AngleSource(
                    Files.writeString(folder.resolve("log.txt"), text).toString(), unit);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    private static double[] list(int count, IntToDoubleFunction angle) {
        return IntStream.range(0, count).mapToDouble(angle).toArray();
    }
}
