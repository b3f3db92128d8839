package dyntomo.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DriverTest {
    @ParameterizedTest
    @CsvSource({
        "smooth input=a, smooth input=a cluster=local[2]",
        "smooth Cluster=local input=a, smooth Cluster=local input=a",
        "simulate size=8, simulate size=8",
        "--help, --help"
    })
    void theMasterIsImpliedOnlyWhereItIsOfUse(String given, String run) {
        List<String> words = List.of(given.split(" "));
        assertEquals(List.of(run.split(" ")), Driver.withMaster(words, "local[2]"));
        assertEquals(words, Driver.withMaster(words, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "true",
                "127.0.0.1:7077",
                "http://127.0.0.1:7077",
                "spark://",
                "spark://127.0.0.1",
                "spark://127.0.0.1:0",
                "spark://127.0.0.1:70777",
                "spark://127.0.0.1:7077/",
                "spark://127.0.0.1:7077,",
                "local[0]"
            })
    void aMalformedMasterIsRefused(String master) {
        Fixtures.assertRefused("Write spark://HOST:PORT", () -> MasterUrl.check(master));
    }

    @ParameterizedTest
    @CsvSource({
        "java.lang.IllegalStateException: no (sound) plane",
        "ExecutorLostFailure (executor 3 exited caused by one of the running tasks) Reason: Command exited with code 52"
    })
    void aTaskThatSparkGivesUpIsNamedWithItsCause(String cause) {
        String said = SparkCluster.givenUp(
                "Job aborted due to stage failure: Task 2 in stage 0.0 failed 4 times, most recent failure: Lost task "
                        + "2.3 in stage 0.0 (TID 9) (127.0.0.1 executor 3): " + cause,
                List.of("A", "B", "Solving part 7")::get);
        assertTrue(said.startsWith("Solving part 7 failed 4 times on the workers (" + cause + ")."), said);
    }

    @Test
    void oneMasterOfSeveralIsEnough() throws IOException {
        InetAddress loopback = InetAddress.getByName(Processes.LOOPBACK);
        String masters;
        try (ServerSocket open = new ServerSocket(0, 1, loopback)) {
            try (ServerSocket closed = new ServerSocket(0, 1, loopback)) {
                masters = "spark://127.0.0.1:" + closed.getLocalPort() + ",127.0.0.1:" + open.getLocalPort();
            }
            MasterUrl.check(masters);
        }
        Fixtures.assertRefused("No Spark master answers", () -> MasterUrl.check(masters));
    }
}
