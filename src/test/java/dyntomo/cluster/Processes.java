package dyntomo.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Starts the launcher and Spark's programs on the loopback address, and stops them with all that they started. */
final class Processes implements AutoCloseable {
    static final String LOOPBACK = "127.0.0.1";
    /** Spark's processes are short-lived here, and start sooner like this. */
    static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData";

    private static final int MINUTES = 10;

    private final Path folder;
    private final List<Running> started = new ArrayList<>();
    private final Path jar;
    /** Another Spark than the one that the launcher fetches can be tried with -Ddyntomo.spark=FOLDER. */
    private String home = System.getProperty("dyntomo.spark", "");

    /** A process, with files for what it prints. */
    record Running(Process process, Path out, Path err) {
        String printed() {
            return read(out);
        }

        String messages() {
            return read(err);
        }

        int status() throws InterruptedException {
            assertTrue(process.waitFor(MINUTES, TimeUnit.MINUTES), this::messages);
            return process.exitValue();
        }

        /** Waits for something to come about while this process runs. */
        void await(BooleanSupplier condition) throws InterruptedException {
            long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(MINUTES);
            while (!condition.getAsBoolean()) {
                assertTrue(process.isAlive() && System.nanoTime() - deadline < 0, this::messages);
                Thread.sleep(20);
            }
        }

        void kill() {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
            process.onExit().join();
        }
    }

    Processes(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        Running paths = launcher("", "spark");
        assertEquals(0, paths.status(), paths.messages());
        List<String> lines = paths.printed().lines().toList();
        jar = Path.of(lines.get(0).substring("jar=".length()));
        home = lines.get(1).substring("spark_home=".length());
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** The jar for spark-submit. */
    Path jar() {
        return jar;
    }

    Running launcher(String javaOptions, String line) throws IOException {
        return start(List.of(Path.of("dyntomo").toAbsolutePath().toString()), javaOptions, line);
    }

    /** Runs a class of {@code org.apache.spark.deploy}, as Spark's scripts do. Only Spark is on its class path. */
    Running spark(String name, String javaOptions, String line) throws IOException {
        String opens = "@" + Path.of("config/spark/java.options").toAbsolutePath();
        return start(
                List.of(java(), opens, "-cp", home + "/jars/*", "org.apache.spark.deploy." + name), javaOptions, line);
    }

    Running java(String classPath, String line) throws IOException {
        return start(List.of(java(), "-cp", classPath), "-Djava.awt.headless=true", line);
    }

    @Override
    public synchronized void close() {
        started.forEach(Running::kill);
    }

    static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .replaceAll("Picked up JAVA_TOOL_OPTIONS.*\\R", "");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private synchronized Running start(List<String> program, String javaOptions, String line) throws IOException {
        Path out = folder.resolve(started.size() + ".out");
        Path err = folder.resolve(started.size() + ".err");
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(program.stream(), Stream.of(line.split(" ")))
                        .toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.startsWith("SPARK_"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JAVA_TOOL_OPTIONS", QUICK + " " + javaOptions);
        environment.put("SPARK_LOCAL_IP", LOOPBACK);
        environment.put("SPARK_LOCAL_HOSTNAME", LOOPBACK);
        environment.put("SPARK_LOCAL_DIRS", folder.resolve("scratch").toString());
        if (!home.isEmpty()) {
            environment.put("SPARK_HOME", home);
            environment.put("SPARK_CONF_DIR", folder.toString());
            environment.put("SPARK_SCALA_VERSION", scalaVersion());
        }
        Running running = new Running(builder.start(), out, err);
        started.add(running);
        return running;
    }

    private String scalaVersion() throws IOException {
        try (DirectoryStream<Path> cores = Files.newDirectoryStream(Path.of(home, "jars"), "spark-core_*.jar")) {
            return cores.iterator().next().getFileName().toString().split("[_-]")[2];
        }
    }

    private static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }
}
