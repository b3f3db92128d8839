package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

class ImportMatlabTest {
    private final Samples samples;

    ImportMatlabTest(@TempDir Path folder) {
        samples = new Samples(folder);
    }

    @Test
    void bothVersionsGiveTheSameCtData() throws IOException {
        Geometry expected =
                new Geometry(new FanBeam(40, 55), new Detector(5, 0.02), Angles.turning(3, 1, 180, 0), false, "cm");
        Map<String, Double> numbers = Map.of(
                "distanceSourceOrigin",
                40.0,
                "distanceSourceDetector",
                55.0,
                "pixelSize",
                0.005,
                "pixelSizePost",
                0.02);
        Struct parameters = Mat5.newStruct()
                .set("angles", Samples.matrix(view -> 60 * view, 1, 3))
                .set("distanceUnit", Mat5.newString("cm"));
        numbers.forEach((name, value) -> parameters.set(name, Mat5.newScalar(value)));
        Struct data = Mat5.newStruct()
                .set("parameters", parameters)
                .set("sinogram", Samples.matrix(index -> Samples.code(index / 3, index % 3, 0), 3, 5));
        Scan old = samples.imported(samples.matlab5(Mat5.newMatFile().addArray("CtData", data)))
                .scan();
        Scan recent = samples.imported(samples.matlab73(root -> {
                    WritableGroup group = root.putGroup("CtData");
                    group.putDataset("sinogram", Samples.cube(1, 5, 3, at -> Samples.code(at[1], at[2], 0))[0]);
                    WritableGroup fields = group.putGroup("parameters");
                    numbers.forEach((name, value) -> fields.putDataset(name, new double[][] {{value}}));
                    fields.putDataset("angles", new double[][] {{0}, {60}, {120}});
                    fields.putDataset("distanceUnit", new short[][] {{'c'}, {'m'}})
                            .putAttribute("MATLAB_class", "char");
                }))
                .scan();
        for (Scan scan : List.of(old, recent)) {
            assertEquals(expected, scan.geometry());
            Fixtures.assertSamePixels(Samples.coded(new Shape(5, 3, 1, 1)), scan.sinograms());
        }

        data.set("sinogram", Samples.matrix(index -> Samples.code(index % 5, index / 5 % 3, index / 15), 5, 3, 2));
        Samples.Result cone = samples.imported(samples.matlab5(Mat5.newMatFile().addArray("CtData", data)));
        Fixtures.assertSamePixels(
                Samples.coded(new Shape(5, 3, 2, 1)), cone.scan().sinograms());
        cone.assertSaid("cone beam");
    }

    @Test
    void aStructureArrayHasAFrameInEachElement() throws IOException {
        Struct frames = Mat5.newStruct(1, 3);
        for (int index = 0; index < 3; index++) {
            int frame = index;
            int views = frame == 1 ? 2 : 4;
            frames.set("sinogram", frame, Samples.matrix(at -> Samples.code(at / views, at % views, frame), views, 5));
            frames.set(
                    "parameters",
                    frame,
                    Mat5.newStruct()
                            .set("angles", Samples.matrix(view -> 45 * view + frame, 1, views))
                            .set("pixelSize", Mat5.newScalar(0.3)));
        }
        Scan scan = samples.imported(samples.matlab5(Mat5.newMatFile().addArray("Frames", frames)))
                .scan();
        assertEquals(
                new Angles(new double[] {0, 45, 90, 135}, new double[] {1, 46}, new double[] {2, 47, 92, 137}),
                scan.geometry().angles());
        Movie expected = Movie.copyOf(Samples.coded(new Shape(5, 4, 1, 3)));
        Arrays.fill(expected.plane(1), 10, 20, Float.NaN);
        Fixtures.assertSamePixels(expected, scan.sinograms());
        ((Struct) frames.get("parameters", 2)).set("pixelSize", Mat5.newScalar(0.6));
        samples.assertRefused("Frames(3)", samples.matlab5(Mat5.newMatFile().addArray("Frames", frames)));
    }

    @Test
    void aBareSinogramIsTurnedToFitItsAngles() throws IOException {
        // More than one tile, and more than is kept on the heap.
        int bins = 700;
        int views = 360;
        Path file = samples.matlab5(Mat5.newMatFile()
                .addArray("R", Samples.matrix(index -> Samples.code(index % bins, index / bins, 0), bins, views))
                .addArray("note", Mat5.newString("radon"))
                .addArray("theta", Samples.matrix(view -> view / 2.0, 1, views)));
        Samples.Result result = samples.imported(file);
        Fixtures.assertSamePixels(
                Samples.coded(new Shape(bins, views, 1, 1)), result.scan().sinograms());
        assertEquals("transposed", result.printed().get("layout"));
    }

    @Test
    void severalArraysAreListedAndOneWithoutAnglesIsAPlainImage() throws IOException {
        Matrix bytes = Mat5.newMatrix(2, 4, MatlabType.UInt8);
        bytes.setLong(1, 0, 200);
        Path file =
                samples.matlab5(Mat5.newMatFile().addArray("first", bytes).addArray("second", Mat5.newMatrix(3, 3)));
        samples.assertRefused("\"/first\", \"/second\". Name one with dataset", file);
        samples.assertRefused("no angles", file, "dataset=first");
        float[] expected = {0, 0, 0, 0, 200, 0, 0, 0};
        assertArrayEquals(
                expected,
                samples.run("import", file, "dataset=first", "angles=0,90").plane(0));
        assertArrayEquals(
                expected,
                samples.run("geometry", samples.matlab5(Mat5.newMatFile().addArray("only", bytes)), "angles=0,90")
                        .plane(0));
    }

    @Test
    void theMeasuredDiscMatchesItsPublishedImage() {
        double pixel = 0.2 * 410.66 / 553.74;
        Hyperstack disc = samples.run(
                "static", Fixtures.outside("data/htc2022/htc2022_ta_full.mat"), "size=512", "pixel=" + pixel);
        Hyperstack published = Images.planes(Importer.image(
                "published", Fixtures.outside("data/htc2022/htc2022_ta_full_recon_fbp.mat"), Progress.NONE));
        assertEquals(0, Fixtures.error(Fixtures.scaled(pixel, disc), published), 0.1);
    }
}
