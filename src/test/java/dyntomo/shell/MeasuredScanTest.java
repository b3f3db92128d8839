package dyntomo.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.Movie;
import dyntomo.simulate.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gel phantom, measured in Helsinki: five views a frame must predict the 67 that were left out. */
class MeasuredScanTest {
    @ParameterizedTest
    @CsvSource({"smooth, 0.026", "reconstruct, 0.012"})
    void unseenViewsArePredicted(String command, double limit, @TempDir Path folder) {
        Path scanFile = folder.resolve("scan.tif");
        Path movie = folder.resolve("movie.tif");
        Fixtures.run(
                "geometry",
                "input=" + Fixtures.outside("cases/gel-scan.tif"),
                "angles=" + Fixtures.outside("cases/gel-angles.csv"),
                "beam=fan",
                "pitch=0.4",
                "axis=140.3",
                "sod=100",
                "sdd=300",
                "output=" + scanFile);
        Fixtures.run(command, "input=" + scanFile, "size=256", "pixel=0.15", "output=" + movie);

        Geometry given = StoredGeometry.scan(PictureFile.open(scanFile).image()).geometry();
        Geometry every = given.withAngles(Angles.turning(72, 1, 360, 0));
        Movie predicted = Movie.copyOf(Simulation.of(Fixtures.planes(movie), 0.15, every, Progress.NONE)
                .scan()
                .sinograms());
        int bins = given.detector().bins();
        for (int frame = 0; frame < predicted.shape().frames(); frame++) {
            for (double angle : given.angles().ofFrame(frame)) {
                int view = (int) Math.round(angle / 5);
                Arrays.fill(predicted.plane(frame), view * bins, (view + 1) * bins, Float.NaN);
            }
        }
        assertEquals(0, Fixtures.error(predicted, Fixtures.planes(Fixtures.outside("cases/gel-all-views.tif"))), limit);
    }
}
