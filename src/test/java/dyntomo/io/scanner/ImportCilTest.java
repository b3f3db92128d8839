package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Line;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportCilTest {
    private static final int BINS = 12;
    private static final double PITCH = 0.5;
    private static final double[] ANGLES = {0, 50, 170};

    private final Samples samples;

    ImportCilTest(@TempDir Path folder) {
        samples = new Samples(folder);
    }

    /**
     * Each value in the file is how far its ray passes from a point of the turning object, by the library's own
     * vectors. The imported ray with that value must pass the point as far.
     */
    @ParameterizedTest
    @CsvSource({
        "true, 0, 0, bottom-left",
        "true, 0, 0, top-right",
        "true, 90, 5, bottom-right",
        "true, 0, 180, top-left",
        "false, 0, 0, bottom-right",
        "false, -30, 10, bottom-left",
        "false, 200, 170, top-left"
    })
    void everyRayRunsWhereTheVectorsSay(boolean cone, double heading, double twist, String origin) {
        double[] point = {1.3, -0.7};
        double[] centre = {0.4, 0.2};
        double[] rays = turned(heading, 0, 1);
        double[] source = turned(heading, 0.5, -30);
        double[] middle = turned(heading, -0.8, 20);
        double[] along = turned(heading + twist, 1, 0);
        Path file = samples.hdf5(root -> {
            WritableGroup entry = root.putGroup("entry1").putGroup("tomo_entry");
            WritableDataset data = entry.putGroup("data").putDataset("data", Samples.cube(3, 2, BINS, at -> {
                double across = PITCH * (at[2] - (BINS - 1) / 2.0) * (origin.contains("right") ? -1 : 1);
                double x = middle[0] + across * along[0];
                double y = middle[1] + across * along[1];
                double[] way = cone ? new double[] {x - source[0], y - source[1]} : rays;
                double[] moved = turned(ANGLES[at[0]] + 7, point[0], point[1]);
                int fromTop = origin.contains("top") ? at[1] : 1 - at[1];
                return 100 * fromTop + distance(x, y, way, centre[0] + moved[0], centre[1] + moved[1]);
            }));
            name(data, "angle", "vertical", "horizontal");
            Map.of("panel_origin", origin, "pixel_size_h", PITCH, "pixel_size_v", 2.0)
                    .forEach(data::putAttribute);
            WritableGroup config = entry.putGroup("config");
            Map.of("angle_unit", "degree", "initial_angle", 7.0)
                    .forEach(config.putDataset("angles", ANGLES)::putAttribute);
            config.putGroup(cone ? "source" : "ray").putDataset(cone ? "position" : "direction", cone ? source : rays);
            config.putGroup("rotation_axis").putDataset("position", centre);
            WritableGroup detector = config.putGroup("detector");
            detector.putDataset("position", middle);
            detector.putDataset("direction_row", along);
        });
        Scan scan = samples.imported(file, "central_rows=2").scan();
        assertEquals(2, scan.geometry().rowPitch());
        Ray[] ours = scan.geometry().rays(0);
        for (int index = 0; index < ours.length; index++) {
            Ray ray = ours[index];
            double distance = distance(ray.x(), ray.y(), new double[] {ray.dx(), ray.dy()}, point[0], point[1]);
            assertEquals(distance, scan.sinograms().plane(0)[index], 1e-4);
            assertEquals(100 + distance, scan.sinograms().plane(1)[index], 1e-4);
        }
    }

    /** The same in space, for an axis that leans across the beam and a detector that is moved and turned. */
    @ParameterizedTest
    @CsvSource({"bottom-left, 1, 1, 1", "top-right, 1, 1, 1", "top-left, -1, 1, 1", "bottom-left, 1, -1, -1"})
    void aConeKeepsAllRowsAndEveryRay(String origin, int right, int up, int sense) {
        Vector3D axis = new Vector3D(0.05, 0, 1).normalize().scalarMultiply(sense);
        Vector3D centre = new Vector3D(0.4, 0.2, 0.3);
        Vector3D source = new Vector3D(0.5, -30, 1.5);
        Vector3D middle = new Vector3D(-0.8, 20, -0.6);
        Vector3D along = new Vector3D(1, 0, 0.03).normalize().scalarMultiply(right);
        Vector3D upward = new Vector3D(-0.03, 0, 1).normalize().scalarMultiply(up);
        Vector3D point = new Vector3D(1.3, -0.7, 0.9);
        Path file = samples.hdf5(root -> {
            WritableGroup entry = root.putGroup("entry1").putGroup("tomo_entry");
            WritableDataset data = entry.putGroup("data").putDataset("data", Samples.cube(3, 30, BINS, at -> {
                double across = PITCH * (at[2] - (BINS - 1) / 2.0) * (origin.contains("right") ? -1 : 1);
                double high = 0.4 * (at[1] - 14.5) * (origin.contains("top") ? -1 : 1);
                Rotation turn = new Rotation(axis, Math.toRadians(ANGLES[at[0]]), RotationConvention.VECTOR_OPERATOR);
                return new Line(source, new Vector3D(1, middle, across, along, high, upward), 0)
                        .distance(centre.add(turn.applyTo(point)));
            }));
            name(data, "angle", "vertical", "horizontal");
            Map.of("panel_origin", origin, "pixel_size_h", PITCH, "pixel_size_v", 0.4)
                    .forEach(data::putAttribute);
            WritableGroup config = entry.putGroup("config");
            config.putDataset("angles", ANGLES).putAttribute("angle_unit", "degree");
            config.putGroup("source").putDataset("position", source.toArray());
            WritableGroup rotation = config.putGroup("rotation_axis");
            Map.of("position", centre, "direction", axis).forEach((key, at) -> rotation.putDataset(key, at.toArray()));
            WritableGroup detector = config.putGroup("detector");
            Map.of("position", middle, "direction_x", along, "direction_y", upward)
                    .forEach((key, at) -> detector.putDataset(key, at.toArray()));
        });
        Samples.Result fans = samples.imported(file);
        fans.assertSaid("beam=cone");
        assertEquals(12, fans.scan().shape().slices());

        Scan scan = samples.imported(file, "beam=cone").assertQuiet().scan();
        assertEquals(30, scan.shape().slices());
        Vector3D top = axis.scalarMultiply(sense);
        double[] upright = new Rotation(top, Vector3D.PLUS_K).applyTo(point).toArray();
        Vector3D seen = new Vector3D(upright[0], upright[1], upright[2] + top.dotProduct(centre.subtract(source)));
        for (int row = 0; row < 30; row++) {
            for (int ray = 0; ray < 3 * BINS; ray++) {
                assertEquals(
                        ray(scan.geometry(), ray / BINS, row, ray % BINS).distance(seen),
                        scan.sinograms().plane(row)[ray],
                        1e-4);
            }
        }
    }

    private static Line ray(Geometry geometry, int view, int row, int bin) {
        FanBeam beam = (FanBeam) geometry.beam();
        double[] pixel = turned(
                geometry.alignment().roll(),
                geometry.detector().position(bin),
                (geometry.alignment().levelRow(30) - row) * geometry.rowPitch());
        double angle = Math.toDegrees(geometry.radians(0)[view]);
        double[] from = turned(angle, beam.sourceShift(), -beam.sourceToAxis());
        double[] to = turned(angle, beam.detectorShift() + pixel[0], beam.sourceToDetector() - beam.sourceToAxis());
        return new Line(new Vector3D(from[0], from[1], 0), new Vector3D(to[0], to[1], pixel[1]), 0);
    }

    @Test
    void theOlderLayoutHasDistancesAndAnglesWithNoUnit() {
        Path file = samples.hdf5(root -> {
            WritableGroup group = root.putGroup("entry1").putGroup("tomo_entry").putGroup("data");
            WritableDataset data = group.putDataset("data", Samples.cube(1, 4, 5, at -> Samples.code(at[2], at[1], 0)));
            name(data, "vertical", "angle", "horizontal");
            Map.of("geom_type", "cone", "dist_source_center", 40.0, "dist_center_detector", 15.0, "pixel_size_h", 0.25)
                    .forEach(data::putAttribute);
            group.putDataset("rotation_angle", new double[] {0, 1, 2, 3});
        });
        Samples.Result result = samples.imported(file);
        result.assertSaid("angle_unit");
        Geometry geometry = result.scan().geometry();
        assertEquals(
                List.of(new FanBeam(40, 55), new Detector(5, 0.25)), List.of(geometry.beam(), geometry.detector()));
        assertArrayEquals(new double[] {0, -1, -2, -3}, geometry.radians(0), 1e-12);
        assertEquals(
                3,
                samples.imported(file, "angle_unit=degrees")
                        .assertQuiet()
                        .scan()
                        .geometry()
                        .angles()
                        .range());
        Fixtures.assertSamePixels(
                Samples.coded(new Shape(5, 4, 1, 1)), result.scan().sinograms());
    }

    private static void name(WritableDataset data, String... axes) {
        IntStream.range(0, axes.length).forEach(axis -> data.putAttribute("dim" + axis, axes[axis]));
    }

    private static double[] turned(double degrees, double x, double y) {
        double angle = Math.toRadians(degrees);
        return new double[] {x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)};
    }

    private static double distance(double x, double y, double[] way, double pointX, double pointY) {
        return ((pointX - x) * way[1] - (pointY - y) * way[0]) / Math.hypot(way[0], way[1]);
    }
}
