package dyntomo.cluster;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.shell.Shell;
import dyntomo.simulate.Phantom;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A real standalone master with two workers, each in a process of its own. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The launcher needs bash")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkClusterTest {
    /** No task starts before both executors are there, however busy the machine is. */
    private static final String BOTH = "-Dspark.cores.max=4 -Dspark.scheduler.minRegisteredResourcesRatio=1 "
            + "-Dspark.scheduler.maxRegisteredResourcesWaitingTime=600s -Dspark.starvation.timeout=600s";

    /** These leave nothing to search for. */
    private static final String SETTINGS = "space_weight=1 time_weight=1 softness=0 motion=false";

    @TempDir
    static Path cluster;

    private static Processes processes;
    private static String master;
    private static final List<Processes.Running> WORKERS = new ArrayList<>();
    private static final Set<File> EARLIER = new HashSet<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void startCluster() throws Exception {
        processes = new Processes(cluster);
        String local = "--host " + Processes.LOOPBACK + " --port 0 --webui-port 0";
        Processes.Running started = processes.spark("master.Master", "-Dspark.master.rest.enabled=false", local);
        Pattern url = Pattern.compile("spark://127\\.0\\.0\\.1:[1-9]\\d*(?=\\s)");
        started.await(() -> url.matcher(started.messages()).find());
        master = url.matcher(started.messages())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        for (int worker = 0; worker < 2; worker++) {
            WORKERS.add(processes.spark(
                    "worker.Worker", "", local + " --cores 2 --memory 1g --work-dir " + work(worker) + " " + master));
        }
        for (Processes.Running worker : WORKERS) {
            worker.await(() -> worker.messages().contains("Successfully registered with master"));
        }
    }

    /** Each test then has all the cores, and sees only its own executors' logs. */
    @BeforeEach
    void forgetEarlierJobs() throws InterruptedException {
        awaitIdleWorkers();
        EARLIER.addAll(applications(0).toList());
        EARLIER.addAll(applications(1).toList());
    }

    @AfterAll
    static void stopCluster() {
        if (processes != null) {
            processes.close();
        }
    }

    @Test
    void sparkSubmitGivesALocalSmoothersPixelsUncertaintyAndWarnings() throws Exception {
        String job = "smooth passes=2 em=true rank=30 input=" + scan(6, 4);
        Processes.Running driver = processes.spark(
                "SparkSubmit",
                BOTH,
                "--master " + master + " --name smoother " + processes.jar() + " " + job + output("cluster")
                        + " uncertainty=" + folder.resolve("cluster-spread.tif"));
        Fixtures.Outcome local =
                Fixtures.run((job + output("local") + " uncertainty=" + folder.resolve("local-spread.tif")).split(" "));

        assertSameResult(local, driver);
        Fixtures.assertSamePixels(planes("local-spread"), planes("cluster-spread"));
        assertFalse(said(local.messages()).isEmpty(), "This job is meant to draw a warning on the workers");
        assertTrue(executorLog(0).contains("Finished task") && executorLog(1).contains("Finished task"));
        assertTrue(WORKERS.get(0).messages().contains("for smoother"), "The user's name for the job wins");
    }

    @Test
    void aWorkerThatLacksMemoryRefusesPlainly() throws Exception {
        Processes.Running driver = launch(
                "-Dspark.cores.max=1 -Dspark.executor.memory=480m -Dspark.starvation.timeout=600s",
                "static size=8000 input=" + scan(1, 2) + output("cluster"));
        assertEquals(2, driver.status(), driver.messages());
        assertEquals(1, said(driver.messages()).size(), driver.messages());
        assertTrue(driver.messages().contains("raise spark.executor.memory"), driver.messages());
        assertArrayEquals(new String[] {"scan.tif"}, folder.toFile().list());
    }

    @Test
    void aClusterWithoutExecutorsIsToldAndASignalEndsTheWait() throws Exception {
        Processes.Running driver = launch(
                "-Dspark.executor.memory=2g -Dspark.starvation.timeout=1s",
                "static input=" + scan(1, 2) + output("cluster"));
        driver.await(() -> driver.messages().contains("offers no executor"));
        driver.process().destroy();
        assertNotEquals(0, driver.status());
        assertEquals(2, said(driver.messages()).size(), driver.messages());
        assertTrue(said(driver.messages()).contains("Cancelled."), driver.messages());
        assertArrayEquals(new String[] {"scan.tif"}, folder.toFile().list());
    }

    @Test
    void aSignalStopsTheExecutorsAndKeepsTheFinishedParts() throws Exception {
        Processes.Running driver = launch(
                "-Dspark.cores.max=1",
                "reconstruct couple_rows=false size=64 input=" + scan(60, 6) + output("cluster"));
        driver.await(() -> isMidway(0) || isMidway(1));
        driver.process().destroy();
        assertNotEquals(0, driver.status());
        assertTrue(
                driver.messages().matches("(?s).*Warning: \\d+ of 60 parts are kept in [^\\n]*\\RCancelled\\.\\R"),
                driver.messages());
        assertFalse(driver.messages().contains("\tat ") || Files.exists(folder.resolve("cluster.tif")));
        awaitIdleWorkers();
        assertTrue((executorLog(0) + executorLog(1)).split("Running task").length < 60);
    }

    @Test
    void aDriverThatIsKilledHarmsNothingAndTheSameCommandGoesOn() throws Exception {
        Path scan = scan(12, 6);
        byte[] input = Files.readAllBytes(scan);
        String job = "reconstruct couple_rows=false size=40 " + SETTINGS + " input=" + scan;
        Path earlier = Files.writeString(folder.resolve("cluster.tif"), "an earlier result");
        Processes.Running driver = launch("-Dspark.cores.max=1", job + output("cluster"));
        driver.await(() -> isMidway(0) || isMidway(1));
        driver.process().destroyForcibly();
        assertEquals(137, driver.status());
        assertEquals("an earlier result", Files.readString(earlier));
        assertFalse(Files.exists(checkpoint().resolve("input.tif")), "Workers read the user's own file");

        // The dead driver's executor is left to itself, and may still be at work.
        Processes.Running again = processes.launcher("", job + output("cluster") + " cluster=local[2]");
        Fixtures.run((job + output("local")).split(" "));
        assertEquals(0, again.status(), again.messages());
        assertLinesMatch(
                List.of("Warning: Going on from ([1-9]|1[01]) of 12 parts that an earlier run finished\\."),
                List.copyOf(said(again.messages())));
        Fixtures.assertSamePixels(planes("local"), planes("cluster"));
        assertArrayEquals(input, Files.readAllBytes(scan));
        assertEquals(
                Set.of("scan.tif", "local.tif", "cluster.tif"),
                Set.of(folder.toFile().list()));
    }

    @Test
    void aPartThatFailsEveryTimeIsNamedAndTheFinishedOnesAreKept() throws Exception {
        String job = "reconstruct couple_rows=false size=16 " + SETTINGS + " input=" + scan(3, 4) + output("cluster");
        Processes.Running driver = processes.launcher("", job + " cluster=local[1]");
        // Spark takes seconds to start, and by then a folder stands where the last part belongs.
        driver.await(() -> Files.isDirectory(folder.resolve("cluster.tif.parts")) && checkpoints().length > 0);
        Path obstacle = Files.createDirectories(checkpoint().resolve("part-2.raw/obstacle"));
        assertEquals(2, driver.status(), driver.messages());
        assertTrue(
                driver.messages()
                        .matches("(?s).*2 of 3 parts are kept.*Solving part-2.raw \\(slice 3, frames 1 to 4\\) failed "
                                + "on a worker\\. \\S*part-2.raw could not be written \\([^\\n]*\\R"),
                driver.messages());
        assertFalse(Files.exists(folder.resolve("cluster.tif")));

        Files.delete(obstacle);
        assertTrue(Fixtures.run(job.split(" ")).messages().contains("Going on from 2 of 3"));
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aWorkerThatIsKilledMidwayChangesNoPixel() throws Exception {
        int rows = 24;
        String job = "reconstruct couple_rows=false size=40 input=" + scan(rows, 6);
        Fixtures.Outcome local = Fixtures.run((job + output("local")).split(" "));
        Processes.Running driver = launch(BOTH + " -Dspark.task.cpus=2", job + output("cluster"));
        driver.await(() -> isMidway(0));
        WORKERS.get(0).kill();
        assertTrue(finishedTasks(0) + finishedTasks(1) < rows, "The job was over before the worker was killed");

        assertSameResult(local, driver);
        assertTrue(finishedTasks(0) > 0 && finishedTasks(1) > 0);
    }

    @Test
    void aClosedPortIsRefusedBeforeAnyWork() throws Exception {
        int port;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(Processes.LOOPBACK))) {
            port = socket.getLocalPort();
        }
        Processes.Running driver = processes.launcher(
                "", "reconstruct input=" + scan(1, 2) + output("cluster") + " Cluster=spark://127.0.0.1:" + port);
        assertEquals(2, driver.status(), driver.messages());
        assertTrue(driver.messages().matches("No Spark master answers at .*\\R"), driver.messages());
        assertArrayEquals(new String[] {"scan.tif"}, folder.toFile().list());
    }

    /** The build for Spark also makes Fiji's files, just as {@code mvn package} does. */
    @Test
    void theFijiPluginNeitherShipsNorLoadsSpark() throws Exception {
        Path built = processes.jar().getParent();
        try (Stream<Path> files = Files.walk(built.resolve("fiji"))) {
            for (Path jar : files.filter(Files::isRegularFile).toList()) {
                assertEquals(List.of(), entries(jar, "(?i).*(spark|scala/|dyntomo/cluster|services/.*Cluster).*"));
            }
        }
        assertEquals(List.of(), entries(processes.jar(), "(org/apache/spark|scala|org/slf4j)/.*"));
        assertFalse(entries(processes.jar(), ".*libopenblas.*").isEmpty());

        Processes.Running plugin = processes.java(
                built + "/fiji/plugins/*:" + built + "/fiji/jars/*:" + built + "/host/*",
                Shell.class.getName() + " static input=" + scan(1, 2) + output("cluster") + " cluster=" + master);
        assertEquals(2, plugin.status(), plugin.messages());
        assertTrue(plugin.messages().contains("which Fiji does not have"), plugin.messages());
    }

    private void assertSameResult(Fixtures.Outcome local, Processes.Running driver) throws InterruptedException {
        assertEquals(0, driver.status(), driver.messages());
        Fixtures.assertSamePixels(planes("local"), planes("cluster"));
        assertEquals(
                local.printed().entrySet().stream().map(Object::toString).toList(),
                driver.printed().lines().toList());
        assertEquals(said(local.messages()), said(driver.messages()));
        assertFalse(Files.exists(folder.resolve("cluster.tif.parts")));
    }

    private static Processes.Running launch(String settings, String job) throws IOException {
        return processes.launcher(settings, job + " cluster=" + master);
    }

    /** The lines other than progress, and than one that SparkSubmit logs before it starts our program. */
    private static Set<String> said(String messages) {
        return messages.lines()
                .filter(line -> !line.endsWith(" %") && !line.contains("WARN NativeCodeLoader"))
                .collect(Collectors.toSet());
    }

    private static Path work(int worker) {
        return cluster.resolve("worker-" + worker);
    }

    private static void awaitIdleWorkers() throws InterruptedException {
        for (Processes.Running worker : WORKERS) {
            worker.await(() -> worker.process().children().findAny().isEmpty());
        }
    }

    private static Stream<File> applications(int worker) {
        return Stream.of(work(worker).toFile().listFiles()).filter(application -> !EARLIER.contains(application));
    }

    private static boolean isMidway(int worker) {
        return executorLog(worker).matches("(?s).*Finished task.*Running task.*");
    }

    /** What a worker's executors have logged in this test. */
    private static String executorLog(int worker) {
        return applications(worker)
                .flatMap(application -> Stream.of(application.listFiles()))
                .map(executor -> executor.toPath().resolve("stderr"))
                .filter(Files::exists)
                .map(Processes::read)
                .collect(Collectors.joining());
    }

    private static long finishedTasks(int worker) {
        return executorLog(worker)
                .lines()
                .filter(line -> line.contains("Finished task"))
                .count();
    }

    private static List<String> entries(Path jar, String pattern) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(Pattern.compile(pattern).asMatchPredicate())
                    .toList();
        }
    }

    private File[] checkpoints() {
        return folder.resolve("cluster.tif.parts").toFile().listFiles(File::isDirectory);
    }

    private Path checkpoint() {
        return checkpoints()[0].toPath();
    }

    private String output(String name) {
        return " output=" + folder.resolve(name + ".tif");
    }

    private Hyperstack planes(String name) {
        return Fixtures.planes(folder.resolve(name + ".tif"));
    }

    private Path scan(int rows, int frames) {
        Scan scan =
                Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 24, frames, 6).scan(), rows);
        return Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
    }
}
