package dyntomo.io.picture;

import static dyntomo.io.picture.Pictures.bytes;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.PictureFile;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TiffAxesTest {
    private static final String SIX = "SizeC=\"1\" SizeZ=\"2\" SizeT=\"3\" DimensionOrder=";

    @TempDir
    Path folder;

    @Test
    void everyDescriptionGivesItsAxes() throws IOException {
        for (String description : List.of(
                Pictures.ome(SIX + "\"XYZCT\"", "<TiffData/>"),
                "ImageJ=1.54\nimages=6\nslices=2\nframes=3\n",
                "{\"shape\": [3, 2, 1, 2]}")) {
            assertPlanes(Pictures.numbered(6, description), 3, "", 0, 1, 2, 3, 4, 5);
        }
        for (String description : List.of(
                Pictures.ome(SIX + "\"XYTCZ\"", "<TiffData IFD=\"0\" PlaneCount=\"6\"/>"),
                "ImageJ=1.54\nimages=6\nslices=2\nframes=3\norder=ctz\n",
                "{\"shape\": [2, 3, 1, 2], \"axes\": \"ZTYX\"}")) {
            assertPlanes(Pictures.numbered(6, description), 3, "", 0, 3, 1, 4, 2, 5);
        }
    }

    @Test
    void omeNamesEachPlanesPage() throws IOException {
        String parts = "<TiffData IFD=\"5\"><UUID FileName=\"renamed\">urn:uuid:1</UUID></TiffData>"
                + "<TiffData IFD=\"4\" FirstZ=\"1\"/><TiffData IFD=\"0\" FirstT=\"1\" PlaneCount=\"4\"/>";
        String description = Pictures.ome(SIX + "\"XYZTC\"", parts);
        assertPlanes(Pictures.numbered(6, description), 3, "", 5, 4, 0, 1, 2, 3);
        assertPlanes(Pictures.numbered(7, description), 3, "left out", 5, 4, 0, 1, 2, 3);
        assertPlanes(Pictures.numbered(2, description.replace(">urn:uuid:1", ">urn:uuid:2")), 1, "several files", 0, 1);
        Pictures.assertRefused("cut short", folder, Pictures.numbered(5, description));
        Pictures.assertRefused("damaged", folder, Pictures.numbered(6, description.replace("\"4\"/>", "\"3\"/>")));
        Pictures.assertRefused("damaged", folder, Pictures.numbered(6, description.replace("</Image>", "")));
        Pictures.assertRefused("2 channels", folder, Pictures.numbered(2, Pictures.ome("SizeC=\"2\"", "")));
    }

    @Test
    void omeGivesItsScale() throws IOException {
        String scale = "PhysicalSizeX=\"2\" PhysicalSizeY=\"3\" PhysicalSizeZ=\"0.5\" PhysicalSizeZUnit=\"mm\" "
                + "TimeIncrement=\"40\" TimeIncrementUnit=\"ms\"";
        Calibration found = Pictures.open(folder, Pictures.numbered(1, Pictures.ome(scale, "")))
                .calibration();
        assertArrayEquals(
                new double[] {2, 3, 500, 40},
                new double[] {found.pixelWidth, found.pixelHeight, found.pixelDepth, found.frameInterval},
                1e-9);
        assertEquals("µm ms", found.getUnit() + " " + found.getTimeUnit());
    }

    @Test
    void oneDirectoryMayStandForAStack() throws IOException {
        List<byte[]> run = List.of(bytes(7, 7, 8, 8, 9, 9));
        for (Map<Integer, ?> tags : List.<Map<Integer, ?>>of(
                Map.of(270, "ImageJ=1.54\nimages=3\n"),
                Map.of(270, "{\"truncated\": true, \"shape\": [3, 1, 2]}"),
                Map.of(33629, new long[3]))) {
            assertPlanes(new TiffBuilder().page(2, 1, 8, run, tags).bytes(), 1, "", 7, 8, 9);
            Pictures.assertRefused(
                    "cut short", folder, new TiffBuilder().plain(7, tags).bytes());
        }
    }

    @Test
    void thumbnailsAndPrivateTagsAreLeftOut() throws IOException {
        Map<Integer, ?> thumbnail = Map.of(254, 1, 256, 1, 259, 7, 277, 3);
        TiffBuilder file =
                new TiffBuilder().plain(9, thumbnail).plain(1, Map.of()).plain(2, Map.of(20000, "own"));
        assertPlanes(file.plain(9, thumbnail).plain(3, Map.of(65000, 1)).bytes(), 1, "", 1, 2, 3);
    }

    @Test
    void whatIsNotHonouredIsWarnedOf() throws IOException {
        assertPlanes(
                new TiffBuilder().plain(1, Map.of()).plain(2, Map.of(274, 4)).bytes(), 1, "Orientation 4", 1, 2);
        assertPlanes(new TiffBuilder().plain(1, Map.of(262, 0)).bytes(), 1, "white at zero", 1);
        assertPlanes(
                new TiffBuilder().plain(1, Map.of(262, 3, 320, new long[768])).bytes(), 1, "palette", 1);
        assertPlanes(Pictures.numbered(2, "{\"shape\": [3, 1, 2]}"), 1, "missing", 0, 1);
    }

    @Test
    void imageJsScaleAndPropertiesComeBack() {
        ImagePlus image = IJ.createHyperStack("stack", 3, 2, 1, 2, 4, 16);
        image.getCalibration().pixelWidth = 0.25;
        image.getCalibration().pixelDepth = 3;
        image.getCalibration().xOrigin = 1.5;
        image.getCalibration().setUnit("mm");
        image.setProp("name", "5 µm, 角");
        image.setProperty("Info", "comes before the properties");
        PictureFile file = PictureFile.open(Fixtures.save(image, folder.resolve("stack.tif")));
        assertEquals(new Shape(3, 2, 2, 4), file.planes().shape());
        assertEquals("5 µm, 角", file.properties().get("name"));
        assertEquals("5 µm, 角", file.image().getProp("name"));
        Calibration found = file.image().getCalibration();
        assertEquals(
                "0.25 3.0 1.5 mm",
                found.pixelWidth + " " + found.pixelDepth + " " + found.xOrigin + " " + found.getUnit());
    }

    private void assertPlanes(byte[] bytes, int frames, String warning, int... values) throws IOException {
        PictureFile file = Pictures.open(folder, bytes);
        Hyperstack planes = file.planes();
        assertEquals(new Shape(2, 1, values.length / frames, frames), planes.shape());
        assertArrayEquals(
                values,
                IntStream.range(0, values.length)
                        .map(index -> (int) planes.plane(index)[1])
                        .toArray());
        assertEquals(
                warning.isEmpty() ? 0 : 1,
                file.warnings().size(),
                file.warnings().toString());
        assertTrue(file.warnings().toString().contains(warning), file.warnings().toString());
    }
}
