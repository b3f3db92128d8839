package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.io.SliceSpacing;
import dyntomo.scan.Angles;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.IJ;
import ij.ImagePlus;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ImportCutTest {
    private static final String[] CUT = "bin=2 view_step=7 first_bin=4 last_bin=46 first_row=2 last_row=38".split(" ");

    private final Samples samples;
    private final Path folder;

    ImportCutTest(@TempDir Path work) throws IOException {
        samples = new Samples(work);
        folder = Files.createDirectory(work.resolve("scan"));
    }

    /** The cut geometry has to give the cut values by itself. */
    @ParameterizedTest
    @EnumSource(names = {"NIKON", "TESCAN"})
    void theGeometryFollowsTheCutAndSkippedPicturesAreNotOpened(Maker maker) throws IOException {
        Laboratory made = Laboratory.of(maker);
        made.write(folder);
        for (int view = 0; view < Laboratory.VIEWS; view++) {
            if (view % 7 != 0) {
                Files.writeString(made.picture(folder, view), "no picture");
            }
        }
        Samples.Result result = samples.imported(folder, CUT).assertQuiet();
        Scan scan = result.scan();
        assertEquals(new Shape(21, 9, 18, 1), scan.shape());
        assertEquals(4.0 * made.white(), scan.openBeam(), 0.02 * 4 * made.white());
        assertEquals(0, Fixtures.error(whole(scan), whole(Balls.LOPSIDED.scan(scan.geometry(), 18, 1, 0))), 0.015);

        Map<String, String> inspected = samples.inspected(folder, CUT).printed();
        List<String> keys = List.of("pitch", "row_pitch", "axis", "level_row", "roll", "sod", "source_shift");
        Stream.concat(keys.stream(), Stream.of("bins", "rows", "views", "scan_axis", "scan_level_row", "scan_pitch"))
                .forEach(key -> assertEquals(result.printed().get(key), inspected.get(key), key));
        String[] back = Stream.concat(Stream.of(CUT), keys.stream().map(key -> key + "=" + inspected.get(key)))
                .toArray(String[]::new);
        assertEquals(scan.geometry(), samples.imported(folder, back).scan().geometry());
    }

    /** The rows and the bins to keep count in the flipped pictures. */
    @ParameterizedTest
    @CsvSource({"neither, 1.5, 2.5", "both, 4.5, 3.5"})
    void aFileIsCutBetweenItsFlats(String flip, double bin, double row) {
        int[] keys = {1, 0, 0, 0, 1, 0, 0};
        Path file = samples.hdf5(root -> {
            WritableGroup entry = root.putGroup("entry");
            WritableGroup detector = entry.putGroup("instrument").putGroup("detector");
            detector.putDataset("image_key", keys);
            detector.putDataset("start_time", new double[] {0, 1, 2, 3, 4, 5, 6});
            detector.putDataset(
                    "data", Samples.cube(7, 7, 7, at -> keys[at[0]] == 1 ? 900 : 100 * at[0] + 10 * at[1] + at[2]));
            entry.putGroup("sample").putDataset("rotation_angle", new double[] {0, 10, 20, 30, 30, 40, 50});
        });
        Scan scan = samples.imported(file, "bin=2", "view_step=2", "first_bin=2", "first_row=3", "flip=" + flip)
                .scan();
        assertEquals(new Shape(3, 3, 2, 1), scan.shape());
        assertEquals(Math.log(900 / (300 + 10 * row + bin)), scan.sinograms().plane(0)[3], 1e-6);
        assertEquals(new Angles(new double[] {10, 30, 50}), scan.geometry().angles());
        assertArrayEquals(new double[] {0, 2, 5}, scan.geometry().times().ofFrame(0));
        assertEquals(0.75, scan.geometry().detector().axis());
    }

    @Test
    void slicesThatMayBeMomentsAreNeverJoinedAndKeepTheirAnglesAndSpacing() throws IOException {
        ImagePlus image = Images.of("log", Samples.coded(new Shape(6, 3, 4, 1)));
        image.getCalibration().pixelDepth = 5;
        Path file = Fixtures.save(image, folder.resolve("log.tif"));
        Path angles = Files.writeString(folder.resolve("angles.csv"), "0,50,100\n1,51,101\n2,52,102\n3,53,103\n");
        Scan scan = samples.imported(
                        file, "angles=" + angles, "layout=sinograms", "bin=3", "view_step=2", "first_row=3")
                .scan();
        assertEquals(
                new Angles(new double[] {2, 102}, new double[] {3, 103}),
                scan.geometry().angles());
        assertArrayEquals(
                new float[] {30_001, 30_004, 30_201, 30_204}, scan.sinograms().plane(1));
        assertEquals(5, SliceSpacing.of(IJ.openImage(samples.output().toString())));
    }

    @Test
    void aBlockIsTheMeanOfWhatWasMeasuredInIt() {
        float[] values = {1, Float.NaN, Float.NaN, Float.NaN, 2, 6, Float.POSITIVE_INFINITY, Float.NaN};
        Hyperstack views = Hyperstack.of(new Shape(4, 2, 2, 1), view -> values);
        Path file = Fixtures.save(Images.of("views", views), folder.resolve("a.tif"));
        Scan scan = samples.imported(file, "layout=projections", "angles=0:90", "bin=2")
                .scan();
        assertArrayEquals(
                new float[] {3, Float.NaN, 3, Float.NaN}, scan.sinograms().plane(0));
    }

    @Test
    void aBareImageKeepsAllRowsOfACone() {
        Path file = Fixtures.save(Images.of("views", Samples.coded(new Shape(9, 8, 6, 1))), folder.resolve("a.tif"));
        for (String layout : List.of("projections", "sinograms")) {
            Samples.Result result = samples.imported(
                            file, "layout=" + layout, "angles=0:45", "beam=cone", "sod=10", "sdd=20")
                    .assertQuiet();
            assertEquals(
                    layout.equals("sinograms") ? "6" : "8", result.printed().get("rows"));
            assertEquals("1", result.printed().get("frames"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "bin=10, bin=10 is out of range",
        "view_step=0, view_step=0 is out of range",
        "first_bin=5 last_bin=4, last_bin=4 is out of range",
        "last_row=9, last_row=9 is out of range",
        "first_row=2 central_rows=1, both choose the rows"
    })
    void aCutOutsideThePicturesIsRefused(String keys, String cause) {
        Path file = Fixtures.save(Images.of("views", Samples.coded(new Shape(9, 8, 6, 1))), folder.resolve("a.tif"));
        samples.assertRefused(cause, file, ("angles=0:30 layout=projections " + keys).split(" "));
    }

    @Test
    void picturesAreDealtOutToSinogramsInBatches() {
        Hyperstack pictures = Samples.coded(new Shape(3, 4, 5, 2));
        Hyperstack sinograms = DealtPictures.sinograms(pictures, 2 * 3 * 4);
        assertEquals(new Shape(3, 5, 4, 2), sinograms.shape());
        for (int plane = 0; plane < 8; plane++) {
            for (int ray = 0; ray < 15; ray++) {
                assertEquals(
                        Samples.code(ray % 3, plane % 4, plane / 4 * 5 + ray / 3),
                        sinograms.plane(plane)[ray]);
            }
        }
    }

    private static Hyperstack whole(Scan scan) {
        return Samples.asOnePlane(scan.sinograms());
    }
}
