package dyntomo.command;

import static dyntomo.command.StoppedJobs.command;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.JobInputs;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.job.ResumableRun;
import dyntomo.job.Solved;
import dyntomo.job.Workers;
import dyntomo.plan.Plan;
import dyntomo.plan.SharpPlan;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.SharpOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The samples hold a job of each kind. Those in format 1 were begun by the release, and have its first part. */
class StoredPlansTest {
    private static final Path FORMATS = Path.of("src/test/resources/formats");
    private static final String JOBS = "/formats/checkpoint-jobs.csv";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvFileSource(resources = JOBS)
    void aJobOfTheReleaseGoesOnByItsPlan(String job, String name) throws IOException {
        Path sample = FORMATS.resolve("checkpoint-1/commands").resolve(name);
        float[] released = new float[64];
        ByteBuffer.wrap(Files.readAllBytes(sample.resolve("part-0.raw")), 12, 256)
                .asFloatBuffer()
                .get(released);

        StoppedJobs.copy(sample, folder);
        assertArrayEquals(released, pixels(resumed(job, 1)).plane(0));

        Files.delete(StoppedJobs.copy(sample, folder).resolve("part-0.raw"));
        TomographyCommand again = resumed(job, 0);
        // The sharp methods stop at a tolerance, which today's solver reaches by another way.
        double tolerance = job.matches("reconstruct.*|.*=tv|all-at-once.*") ? 0.02 : 1e-5;
        assertArrayEquals(released, pixels(again).plane(0), (float) tolerance);
        Map<String, String> printed = ((Report) again.getOutput("report")).entries();
        assertEquals("false", printed.getOrDefault("volume", "false"));
        assertEquals(job.contains("couple_rows=true"), "true".equals(printed.get("couple_rows")));
        assertEquals(job.contains("uncertainty"), job.startsWith("filter") && again.getOutput("uncertainty") != null);
    }

    @ParameterizedTest
    @CsvFileSource(resources = JOBS)
    void aStoredPlanGivesThePixelsOfAFreshRun(String job, String oldName, String name) throws IOException {
        StoppedJobs.copy(FORMATS.resolve("checkpoint-2/commands").resolve(name), folder);
        TomographyCommand resumed = resumed(job, 0);
        TomographyCommand fresh = command(line(job));
        ((Report) resumed.getOutput("report")).entries().forEach((key, value) -> {
            if (!key.equals("held_out_error")) {
                fresh.setInput(key, value);
            }
        });
        fresh.run(Progress.NONE);
        Fixtures.assertSamePixels(pixels(fresh), pixels(resumed));
    }

    @Test
    void everyKindOfPlanHasASample() throws IOException {
        Set<String> kinds = new HashSet<>();
        Path samples = FORMATS.resolve("checkpoint-2/commands");
        for (String name : StoppedJobs.names(samples)) {
            kinds.add(
                    Files.readAllLines(samples.resolve(name).resolve("job.txt")).get(1));
        }
        assertEquals(Plan.class.getPermittedSubclasses().length, kinds.size());
    }

    @Test
    void rowsKeptApartAndRowsLeftToTheDataAreDifferentJobs() throws IOException {
        Path stored = StoppedJobs.copy(StoppedJobs.sample(2), folder);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        command(line("reconstruct couple_rows=false") + " checkpoint=" + folder).run(warnings);
        assertFalse(warnings.toString().contains("Going on"), warnings.toString());
        assertEquals(stored, StoppedJobs.only(folder));
        resumed("reconstruct", 1);
        // To the release, they were one.
        for (String job : List.of("reconstruct", "reconstruct couple_rows=false")) {
            StoppedJobs.copy(StoppedJobs.sample(1), folder);
            resumed(job, 1);
        }
    }

    @Test
    void theSpacingReachesAWorkerAndTellsJobsApart() throws IOException {
        String job = "reconstruct size=8 volume=true space_weight=1 time_weight=1 softness=0 motion=false";
        Path scan = StoppedJobs.scan(folder.resolve("scan.tif"), 3);
        ImagePlus image = PictureFile.open(scan).image();
        List<float[]> middles = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (double spacing : new double[] {2, 6}) {
            image.getCalibration().pixelDepth = spacing;
            TomographyCommand here = command(job);
            here.setInput("input", image);
            here.run(Progress.NONE);
            JobInputs inputs = new JobInputs("reconstruct", Map.of(), Map.of("input", image), spacing);
            Workers workers = new Workers(new InThisProcess(), "here");
            ResumableRun run = new ResumableRun(inputs, folder.resolve("parts"), false, workers);
            Scan read = StoredGeometry.scan(image);
            Solved solved = run.run(
                    read,
                    Problem.of(read, read.grid(8, null)).withSliceSpacing(spacing),
                    SharpPlan.planner(new SharpOptions(1.0, 1.0, 0.0, false, null, false, 1, Effort.NORMAL, true)),
                    Progress.NONE);
            Fixtures.assertSamePixels(pixels(here), solved.result().images());
            run.end(true, Progress.NONE);
            middles.add(pixels(here).plane(1));
            names.add(inputs.names(Progress.NONE).current());
        }
        assertFalse(Arrays.equals(middles.get(0), middles.get(1)));
        assertEquals(2, names.size());
    }

    /** Runs a job that must be found, make no search, and leave nothing behind. */
    private TomographyCommand resumed(String job, int finished) {
        TomographyCommand command = command(line(job) + " checkpoint=" + folder);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        command.run(new Progress() {
            @Override
            public void update(String stage, double fraction) {
                assertFalse(stage.startsWith("Choosing"), stage);
            }

            @Override
            public void warn(String message) {
                warnings.warn(message);
            }
        });
        assertFalse(warnings.toString().contains("damaged"), warnings.toString());
        assertEquals(finished > 0, warnings.toString().contains("Going on from " + finished), warnings.toString());
        assertEquals(Set.of(), StoppedJobs.names(folder));
        return command;
    }

    private static String line(String job) {
        return job + " size=8 input=" + FORMATS.resolve("checkpoint-1/scan.tif");
    }

    private static Hyperstack pixels(TomographyCommand command) {
        return Images.planes((ImagePlus) command.getOutput("output"));
    }
}
