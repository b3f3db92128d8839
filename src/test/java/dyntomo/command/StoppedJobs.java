package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Jobs that are stopped on their way, and the checkpoints that they leave. */
final class StoppedJobs {
    /** What the samples of checkpoints were begun with. */
    static final String SAMPLE_JOB = "reconstruct size=8 input=src/test/resources/formats/checkpoint-1/scan.tif";

    private StoppedJobs() {}

    /** Halts Java in a command, as a kill does. Takes a stage, a folder, a file to await in it, and the command. */
    public static void main(String[] arguments) {
        command(arguments[3]).run(new Progress() {
            @Override
            public void update(String stage, double fraction) {
                if (stage.equals(arguments[0]) && holds(new File(arguments[1]), arguments[2])) {
                    Runtime.getRuntime().halt(137);
                }
            }

            @Override
            public void warn(String message) {}
        });
    }

    /** Whether a folder has a file of that name at any depth. */
    private static boolean holds(File folder, String name) {
        return Arrays.stream(Objects.requireNonNullElse(folder.listFiles(), new File[0]))
                .anyMatch(file -> file.getName().equals(name) || holds(file, name));
    }

    /** Runs a class in a process of its own, and gives what it printed, after its exit status. */
    static String inProcess(String heap, Class<?> main, String... arguments) {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        words.addAll(List.of(arguments));
        try {
            Process process =
                    new ProcessBuilder(words).redirectErrorStream(true).start();
            String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() + " " + said;
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException(failure);
        }
    }

    static TomographyCommand command(String line) {
        String[] words = line.split(" ");
        TomographyCommand command = Commands.named(words[0]);
        Arrays.stream(words)
                .skip(1)
                .map(word -> word.split("=", 2))
                .forEach(sides -> command.setInput(sides[0], sides[1]));
        return command;
    }

    /** What a test does while a job stands still. */
    @FunctionalInterface
    interface Action {
        void run() throws IOException;
    }

    /** Runs a command here, and acts once, when it first comes to a stage. Gives the warnings. */
    static String runWith(String line, String stage, Action action) {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        AtomicBoolean acted = new AtomicBoolean();
        command(line).run(new Progress() {
            @Override
            public void update(String now, double fraction) {
                try {
                    if (now.equals(stage) && !acted.getAndSet(true)) {
                        action.run();
                    }
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }

            @Override
            public void warn(String message) {
                warnings.warn(message);
            }
        });
        assertTrue(acted.get(), "The job never came to " + stage);
        return warnings.toString();
    }

    /** Cancels a command when all its parts are finished. */
    static void stopWithAllParts(String line) {
        assertThrows(
                CancellationException.class,
                () -> runWith(line, "Saving", () -> {
                    throw new CancellationException();
                }));
    }

    /** A small scan, whose rows are parts of their own. */
    static Path scan(Path file, int rows) {
        Scan scan = Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 16, 3, 4).scan(), rows);
        return Fixtures.save(StoredGeometry.image("scan", scan), file);
    }

    /** The job's folder in a sample. It has the first of two parts. */
    static Path sample(int format) {
        return only(Path.of("src/test/resources/formats/checkpoint-" + format, "movie.tif.parts"));
    }

    static Path copy(Path job, Path around) throws IOException {
        Path copy = Files.createDirectories(around.resolve(job.getFileName().toString()));
        for (String name : names(job)) {
            Files.write(copy.resolve(name), Files.readAllBytes(job.resolve(name)));
        }
        return copy;
    }

    static Set<String> names(Path folder) {
        return Set.of(Objects.requireNonNull(folder.toFile().list()));
    }

    /** The one job's folder among checkpoints. */
    static Path only(Path around) {
        List<Path> jobs = names(around).stream()
                .map(around::resolve)
                .filter(Files::isDirectory)
                .toList();
        assertEquals(1, jobs.size(), jobs.toString());
        return jobs.get(0);
    }
}
