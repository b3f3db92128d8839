package dyntomo.pictures;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.io.Images;
import dyntomo.linalg.Vectors;
import dyntomo.prepare.AxisPreview;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import ij.gui.Plot;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PicturesTest {
    @Test
    void theErrorPlotAveragesTheSlicesOfAFrame() {
        Table planes = new Table("slice", "frame", "rre");
        planes.add(1, 1, 0.1);
        planes.add(2, 1, 0.3);
        planes.add(1, 2, Double.NaN);
        planes.add(2, 2, 0.5);
        Plot plot = (Plot) ErrorPlots.overFrames("a", planes).getProperty(Plot.PROPERTY_KEY);
        assertArrayEquals(new float[] {1, 2}, plot.getXValues());
        assertArrayEquals(new float[] {0.2f, 0.5f}, plot.getYValues(), 1e-6f);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, -1", "90, -1, 0", "180, 0, 1"})
    void theDetectorIsDrawnWhereTheBeamEnds(double angle, int right, int down) {
        Geometry geometry = new Geometry(new FanBeam(100, 200), new Detector(100, 1), new Angles(new double[] {angle}));
        ImageProcessor page = GeometryDrawing.of("a", geometry).getProcessor();
        double[] sums = new double[3];
        for (int pixel = 0; pixel < page.getPixelCount(); pixel++) {
            if (page.get(pixel) == Color.DARK_GRAY.getRGB()) {
                sums[0] += pixel % page.getWidth() / (double) page.getWidth() - 0.5;
                sums[1] += pixel / (double) page.getPixelCount() - 0.5;
                sums[2]++;
            }
        }
        assertEquals(0.39 * right, sums[0] / sums[2], 0.03);
        assertEquals(0.39 * down, sums[1] / sums[2], 0.03);
    }

    @Test
    void theMiddlePreviewIsClosestToTheObject() {
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(64, 5, 34, false), Angles.golden(6, 30, 360));
        Simulation simulation =
                Simulation.of(Phantom.STILL, Grid.covering(geometry, 64, null), 30, geometry, Progress.NONE);
        AxisPreview preview = AxisPreview.of(simulation.scan(), Progress.NONE);
        Hyperstack truth = Simulation.of(
                        Phantom.STILL,
                        Grid.covering(geometry, 320, null),
                        1,
                        geometry.withAngles(new Angles(new double[1])),
                        Progress.NONE)
                .truth();
        assertEquals(List.of(32.0, 34.0, 36.0), preview.axes());
        double[] errors = IntStream.range(0, 3)
                .mapToDouble(panel -> Fixtures.error(
                        Hyperstack.of(truth.shape(), plane -> preview.slices().plane(panel)), truth))
                .toArray();
        assertTrue(errors[1] < Math.min(errors[0], errors[2]), Arrays.toString(errors));
    }

    @Test
    void aHotPixelDoesNotSetTheDisplayRange() {
        float[] plane = Vectors.toFloats(new Random(1).doubles(10_000).toArray());
        plane[77] = 1e6f;
        assertEquals(
                1,
                Images.of("a", Hyperstack.of(new Shape(100, 100, 1, 1), index -> plane))
                        .getDisplayRangeMax(),
                0.01);
    }
}
