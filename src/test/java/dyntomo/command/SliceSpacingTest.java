package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every step goes through a file, and ImageJ itself reads the spacing of the results. */
class SliceSpacingTest {
    private static final String FAN = "angles=0:45 beam=fan sod=100 sdd=400 pitch=0.5 unit=mm";
    private static final String OWN_ANGLES = "angles=0,45,90,135,1,46,91,136,2,47,92,137 pitch=0.5 unit=mm";

    @TempDir
    Path folder;

    private int files;

    @Test
    void squarePixelsGiveCubesAndFollowANewPitch() {
        Path scan = run("geometry " + FAN, sinograms(2, 1, "pixel"));
        assertEquals("1", open(scan).getProp("dyntomo.format"));
        assertDepth(0.125, scan);
        assertDepth(0.2, run("geometry pitch=0.8", scan));
        assertDepth(0.125, run("geometry " + FAN, sinograms(1, 1, "pixel")));
        assertEquals("1", open(run("geometry row_pitch=0.5", scan)).getProp("dyntomo.format"));
    }

    @Test
    void rowsKeepTheirDistanceThroughEveryCommand() {
        Path scan = run("geometry " + FAN + " row_pitch=2", sinograms(2, 1, "pixel"));
        assertEquals("3", open(scan).getProp("dyntomo.format"));
        for (String step : new String[] {"geometry pitch=0.8", "prepare bin=2 first_row=2", "calibrate"}) {
            assertDepth(0.5, run(step, scan));
        }
        assertEquals(0.5, depth(run("live size=8", scan)));
        Path square = run("geometry " + FAN, sinograms(1, 1, "pixel"));
        assertDepth(0.125, run("prepare bin=2", square));
        assertDepth(0.125, run("prepare views=2", square));
    }

    @Test
    void aStatedSpacingWinsOverTheDefaultAndLosesToTheKey() {
        Path scan = run("geometry " + FAN, sinograms(1, 3, "mm"));
        assertDepth(3, scan);
        assertDepth(3, run("geometry sdd=200", run("prepare bin=2", scan)));
        assertDepth(0.125, run("geometry row_pitch=0.5", scan));
        assertDepth(0.25, run("geometry row_pitch=1", scan));
        String printed = Fixtures.run("geometry", "input=" + scan, "output=" + next())
                .printed()
                .get("row_pitch");
        assertEquals("12", printed);
    }

    @Test
    void aStatedSpacingIsTakenInTheGeometrysUnit() {
        assertDepth(0.25, run("geometry " + FAN, sinograms(1, 250, "micron")));
        assertDepth(1, run("geometry " + FAN, sinograms(1, 1000, "micron")));
        assertDepth(5, run("geometry " + FAN, sinograms(1, 5, "pixel")));
    }

    @Test
    void slicesWithTheirOwnAnglesAreNoRowsOfADetector() {
        Path log = run("geometry " + OWN_ANGLES, sinograms(1, 1, "mm"));
        assertDepth(1, log);
        assertDepth(1, run("prepare bin=2", log));
        assertDepth(0.5, run("geometry row_pitch=0.5", log));
        assertDepth(5, run("prepare bin=2", run("geometry " + OWN_ANGLES, sinograms(1, 5, "mm"))));
    }

    @Test
    void aPhantomsVoxelsStayCubes() {
        for (int pixel : new int[] {1, 2}) {
            Path scan = next();
            Fixtures.run(
                    ("simulate phantom=log size=16 frames=3 views=4 " + FAN + " pixel=" + pixel + " output=" + scan)
                            .split(" (?=\\w+=)"));
            assertDepth(pixel, scan);
        }
    }

    @Test
    void aFolderThatFillsHasRowsToo() throws IOException {
        Path frames = Files.createDirectory(folder.resolve("frames"));
        Files.copy(sinograms(1, 1, "pixel"), frames.resolve("frame-1.tif"));
        assertEquals(0.5, depth(run("live size=8 timeout=1 row_pitch=2 " + FAN, frames)));
    }

    private void assertDepth(double expected, Path scan) {
        assertEquals(expected, depth(run("static method=fbp size=8", scan)), 1e-12);
    }

    private static double depth(Path result) {
        return open(result).getCalibration().pixelDepth;
    }

    private static ImagePlus open(Path file) {
        return IJ.openImage(file.toString());
    }

    /** Three slices of a disc on the axis. */
    private Path sinograms(int frames, double depth, String unit) {
        float[] plane = new float[16 * 4];
        for (int ray = 0; ray < plane.length; ray++) {
            plane[ray] = (float) Math.sqrt(Math.max(0, 16 - Math.pow(ray % 16 - 7.5, 2))) / 4;
        }
        ImagePlus image = Images.of("sinograms", Hyperstack.of(new Shape(16, 4, 3, frames), index -> plane));
        image.getCalibration().pixelDepth = depth;
        image.getCalibration().setUnit(unit);
        return Fixtures.save(image, next());
    }

    private Path run(String command, Path input) {
        Path output = next();
        Fixtures.run(Stream.concat(Stream.of(command.split(" ")), Stream.of("input=" + input, "output=" + output))
                .toArray(String[]::new));
        return output;
    }

    private Path next() {
        return folder.resolve(files++ + ".tif");
    }
}
