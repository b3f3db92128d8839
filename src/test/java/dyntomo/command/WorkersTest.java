package dyntomo.command;

import static dyntomo.command.StoppedJobs.names;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.Checkpoint;
import dyntomo.io.StoredGeometry;
import dyntomo.job.Crew;
import dyntomo.job.Work;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What workers read and write, and what the driver does where they cannot. */
class WorkersTest {
    private static final String JOB =
            "reconstruct size=8 space_weight=1 time_weight=1 softness=0 " + "motion=false couple_rows=false";

    @TempDir
    Path folder;

    @TempDir
    Path aside;

    private Path scan;

    @BeforeEach
    void makeTheScan() {
        scan = StoppedJobs.scan(folder.resolve("scan.tif"), 3);
    }

    @ParameterizedTest
    @CsvSource({
        "sound, " + JOB + ", ''",
        "long, " + JOB + " effort=fast, ''",
        "flawed, " + JOB + " rings=true, ''",
        "flawed, static method=tikhonov size=8 weighted=false, ''",
        "sound, " + JOB + " pixel=0.5 effort=fast, outside.tif",
        "cone, static size=8, ''",
        "cone, static method=tikhonov size=8, ''"
    })
    void workersReadTheUsersFileAndWriteALocalRunsBytes(String kind, String job, String copy) throws IOException {
        save(scanThatIs(kind));
        byte[] before = Files.readAllBytes(scan);
        Set<String> copies = new HashSet<>();
        Set<String> stages = new HashSet<>();
        Fixtures.Outcome outcome = InThisProcess.attempt(line(job, folder), (work, tasks, progress) -> {
            stages.add(work.stage());
            names(jobFolder()).stream().filter(name -> name.endsWith(".tif")).forEach(copies::add);
            assertEquals(List.of(), Crew.HERE.run(work, reversed(tasks), progress));
            return List.of();
        });
        assertEquals(assertAsLocal(job, outcome).messages(), outcome.messages());
        assertEquals(kind.equals("flawed"), outcome.messages().contains("Stray hits"), outcome.messages());
        assertEquals(copy, String.join("", copies));
        assertEquals(Set.of("Solving", "Checking the parts", "Saving"), stages);
        assertArrayEquals(before, Files.readAllBytes(scan));
    }

    @ParameterizedTest
    @CsvSource({"gone, flawed", "gone, cone", "values, sound", "angles, sound", "rows, flawed", "cut, sound"})
    void aWorkerThatSeesAnotherFileGetsACopy(String seen, String kind) throws IOException {
        Scan own = scanThatIs(kind);
        byte[] bytes = Files.readAllBytes(save(own));
        String job = kind.equals("cone") ? "static size=8" : JOB;
        Fixtures.Outcome outcome = onceAround(
                job,
                Work.Solving.class,
                () -> {
                    switch (seen) {
                        case "gone" -> Files.delete(scan);
                        case "values" -> save(own.with(Fixtures.scaled(2, own.sinograms())));
                        case "angles" -> save(own.with(own.geometry().withAngles(Angles.golden(4, 3, 170))));
                        case "rows" -> save(own.with(own.sinograms().slicesFrom(0, 2)));
                        default -> Files.write(scan, Arrays.copyOf(bytes, bytes.length / 2));
                    }
                },
                () -> Files.write(scan, bytes));
        assertTrue(outcome.messages().contains("so the workers get a copy"), outcome.messages());
        assertAsLocal(job, outcome);
    }

    @Test
    void anInputThatChangesDuringTheJobIsRefused() {
        Scan own = scanThatIs("sound");
        Fixtures.Outcome outcome = onceAround(
                JOB, Work.Solving.class, () -> save(own.with(Fixtures.scaled(2, own.sinograms()))), () -> {});
        assertEquals(2, outcome.status());
        assertTrue(outcome.messages().contains("input was changed while the job ran"), outcome.messages());
        assertEquals(Set.of("scan.tif"), names(folder));
    }

    @Test
    void aPartThatAWorkerFindsDamagedIsSolvedAgain() throws IOException {
        Fixtures.Outcome outcome = onceAround(
                JOB,
                Work.Checking.class,
                () -> {
                    byte[] bytes = Files.readAllBytes(jobFolder().resolve("part-1.raw"));
                    bytes[bytes.length / 2] ^= 1;
                    Files.write(jobFolder().resolve("part-1.raw"), bytes);
                },
                () -> {});
        assertTrue(outcome.messages().contains("part-1.raw is damaged"), outcome.messages());
        assertAsLocal(JOB, outcome);
    }

    @Test
    void workersThatDoNotSeeThePartsCondemnNone() throws IOException {
        Fixtures.Outcome outcome = hiding(folder.resolve("movie.tif.parts"), Work.Checking.class);
        assertFalse(outcome.messages().contains("damaged"), outcome.messages());
        assertAsLocal(JOB, outcome);
    }

    @Test
    void theDriverWritesAnOutputThatWorkersDoNotSee() throws IOException {
        Fixtures.Outcome outcome = hiding(folder, Work.Joining.class);
        assertTrue(outcome.messages().contains("so this machine does"), outcome.messages());
        assertAsLocal(JOB, outcome);
    }

    @Test
    void aServiceOfTheReleaseStillServes() throws IOException {
        assertAsLocal(JOB, Fixtures.run((line(JOB, folder) + " cluster=released").split(" ")));
    }

    @Test
    void aLateWriterReachesNeitherTheNextRunsDraftNorItsOutput() throws IOException {
        List<Work> stale = new ArrayList<>();
        InThisProcess.attempt(line(JOB, folder), (work, tasks, progress) -> {
            if (work instanceof Work.Joining) {
                stale.add(work);
                throw new CancellationException();
            }
            return Crew.HERE.run(work, tasks, progress);
        });
        assertEquals(Set.of("scan.tif", "movie.tif.parts"), names(folder));
        Fixtures.Outcome outcome = onceAround(
                JOB, Work.Joining.class, () -> assertFalse(stale.get(0).run(0, Progress.NONE)), () -> {});
        assertFalse(stale.get(0).run(1, Progress.NONE));
        assertAsLocal(JOB, outcome);
    }

    @Test
    void aWorkerKeepsNothingOnceTheNextRunHasBegun() {
        Fixtures.Outcome outcome = InThisProcess.attempt(line(JOB, folder), (work, tasks, progress) -> {
            assertFalse(work.run(0, new Progress() {
                @Override
                public void update(String stage, double fraction) {
                    new Checkpoint(jobFolder()).dismissWorkers();
                }

                @Override
                public void warn(String message) {}
            }));
            assertEquals(Set.of("job.txt"), names(jobFolder()));
            throw new CancellationException();
        });
        assertEquals(130, outcome.status(), outcome.messages());
    }

    @Test
    void theDriverOfAResumedJobReadsEachPlaneTwiceAtMost() {
        Scan whole = Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 16, 3, 4).scan(), 40);
        String job = "static size=256 output=" + folder.resolve("movie.tif") + " input=" + save(whole);
        StoppedJobs.stopWithAllParts(job);
        AtomicInteger reads = new AtomicInteger();
        TomographyCommand resumed = StoppedJobs.command(job + " cluster=here");
        resumed.setInput("input", StoredGeometry.virtual("scan", whole.with(Hyperstack.of(whole.shape(), plane -> {
            reads.incrementAndGet();
            return whole.sinograms().plane(plane);
        }))));
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        resumed.run(warnings);
        assertTrue(warnings.toString().contains("Going on from"), warnings.toString());
        // Once for its flaws and once for its hash, besides a sample.
        assertEquals(2, reads.get() / whole.shape().planes());
    }

    private Fixtures.Outcome hiding(Path hidden, Class<? extends Work> stage) {
        Path away = aside.resolve("away");
        return onceAround(JOB, stage, () -> Files.move(hidden, away), () -> Files.move(away, hidden));
    }

    /** Acts before and after the workers first do a kind of work. */
    private Fixtures.Outcome onceAround(
            String job, Class<? extends Work> stage, StoppedJobs.Action before, StoppedJobs.Action after) {
        AtomicBoolean acted = new AtomicBoolean();
        Fixtures.Outcome outcome = InThisProcess.attempt(line(job, folder), (work, tasks, progress) -> {
            if (!stage.isInstance(work) || acted.getAndSet(true)) {
                return Crew.HERE.run(work, tasks, progress);
            }
            try {
                before.run();
                List<Integer> left = Crew.HERE.run(work, tasks, progress);
                after.run();
                return left;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
        assertTrue(acted.get(), outcome.messages());
        return outcome;
    }

    private Fixtures.Outcome assertAsLocal(String job, Fixtures.Outcome outcome) throws IOException {
        assertEquals(0, outcome.status(), outcome.messages());
        Fixtures.Outcome local = Fixtures.run(line(job, aside).split(" "));
        assertEquals(-1, Files.mismatch(aside.resolve("movie.tif"), folder.resolve("movie.tif")));
        assertEquals(Set.of("scan.tif", "movie.tif"), names(folder));
        return local;
    }

    private static Scan scanThatIs(String kind) {
        if (kind.equals("cone")) {
            Geometry cone =
                    new Geometry(new FanBeam(60, 90).withCone(true), new Detector(16, 1.5), Angles.golden(12, 2, 360));
            Scan upright = new Balls(4, 0.1, frame -> List.of()).scan(cone, 12, 2, 0);
            return upright.with(cone.withRowPitch(1).withAlignment(new Alignment(2, 5.0, null)));
        }
        if (!kind.equals("flawed")) {
            return Fixtures.rowsOf(
                    Fixtures.scanOf(Phantom.HEART, 16, kind.equals("long") ? 140 : 3, 4)
                            .scan(),
                    3);
        }
        Scan sound = Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 48, 4, 8).scan(), 3);
        Movie values = Movie.copyOf(Fixtures.scaled(0.02, sound.sinograms()));
        int bins = sound.shape().width();
        for (int plane = 0; plane < sound.shape().planes(); plane++) {
            for (int ray = 0; ray < sound.shape().planeSize(); ray++) {
                values.plane(plane)[ray] += ray % bins == 20 + plane % 3 ? 9 : 0.05f * (ray / bins % 3);
            }
        }
        values.plane(4)[2 * bins + 40] -= 3;
        return sound.with(values).withOpenBeam(1e5);
    }

    private static List<Integer> reversed(List<Integer> tasks) {
        return tasks.stream().sorted(Comparator.reverseOrder()).toList();
    }

    private Path save(Scan values) {
        return Fixtures.save(StoredGeometry.image("scan", values), scan);
    }

    private Path jobFolder() {
        return StoppedJobs.only(folder.resolve("movie.tif.parts"));
    }

    private String line(String job, Path into) {
        return job + " input=" + scan + " output=" + into.resolve("movie.tif");
    }
}
