package dyntomo.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.base.BadInputException;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every parser must pass: in a process with a small heap, each damaged copy of a sample gives a result or a
 * refusal. {@code -Ddyntomo.fuzz.runs=100000} makes a long run, and {@code -Ddyntomo.fuzz.seed} another one.
 */
public abstract class FuzzContract {
    private static final int QUICK_RUNS = 600;
    /** Far beyond any honest reading, so that only a hang reaches it. */
    private static final int HANG_SECONDS = 20;

    private static final int LONGEST_MESSAGE = 700;

    /** Sound inputs. The folder is for any files that making them needs. */
    protected abstract List<byte[]> samples(Path folder) throws IOException;

    /** Parses a file that holds a sample, or a damaged one, and uses all that comes of it. */
    protected abstract void read(Path file) throws IOException;

    @Test
    void damageGivesAResultOrARefusal(@TempDir Path folder) throws IOException, InterruptedException {
        Path log = folder.resolve("log.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx96m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.awt.headless=true",
                        "-cp",
                        System.getProperty("java.class.path"),
                        FuzzContract.class.getName(),
                        getClass().getName(),
                        Files.createDirectory(folder.resolve("work")).toString(),
                        System.getProperty("dyntomo.fuzz.runs", Integer.toString(QUICK_RUNS)),
                        System.getProperty("dyntomo.fuzz.seed", "1"))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        int status = process.waitFor();
        String said = Files.readString(log);
        assertEquals(0, status, said);
        assertTrue(said.matches("(?s).*refused [1-9].*") && !said.contains("\tat "), said);
    }

    /** Takes the test's class, a folder, the number of runs and the seed. */
    public static void main(String[] arguments) throws IOException, ReflectiveOperationException, InterruptedException {
        Constructor<?> constructor = Class.forName(arguments[0]).getDeclaredConstructor();
        constructor.setAccessible(true);
        FuzzContract parser = (FuzzContract) constructor.newInstance();
        List<byte[]> samples = parser.samples(Path.of(arguments[1]));
        Path file = Path.of(arguments[1], "input");
        for (byte[] sample : samples) {
            parser.read(Files.write(file, sample));
        }
        ExecutorService reader = Executors.newSingleThreadExecutor();
        Random random = new Random(Long.parseLong(arguments[3]));
        int refused = 0;
        for (int run = 0; run < Integer.parseInt(arguments[2]); run++) {
            Files.write(file, Mutations.of(samples.get(run % samples.size()), random));
            try {
                refused += reader.submit(() -> parser.refuses(file)).get(HANG_SECONDS, TimeUnit.SECONDS) ? 1 : 0;
            } catch (ExecutionException | TimeoutException failure) {
                Path kept = Files.write(Files.createTempFile("fuzz-", ".bin"), Files.readAllBytes(file));
                System.out.println("Run " + run + " failed. Its input is " + kept);
                failure.printStackTrace();
                System.exit(1);
            }
        }
        System.out.println("refused " + refused);
        System.exit(0);
    }

    private boolean refuses(Path file) throws IOException {
        try {
            read(file);
            return false;
        } catch (BadInputException refusal) {
            String message = refusal.getMessage();
            assertTrue(message.length() < LONGEST_MESSAGE && message.lines().count() == 1, message);
            return true;
        }
    }
}
