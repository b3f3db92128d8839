package dyntomo.cluster;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.job.ClusterService;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** Solves parts as the tasks of a Spark application, which lasts as long as the job. */
public final class SparkCluster implements ClusterService {
    @Override
    public void check(String master) {
        MasterUrl.check(master);
    }

    @Override
    public void solve(String master, Path job, List<Integer> parts, Progress progress) {
        try (JavaSparkContext spark = connect(master, progress)) {
            new SparkJob(spark, job, parts, progress).run();
        } catch (ExecutionException failure) {
            if (causes(failure).anyMatch(PartTask.Fault.class::isInstance)) {
                throw new IllegalStateException("A part failed on a worker.", failure);
            }
            throw new BadInputException(
                    "Spark gave the job up (" + reason(failure) + "). See the executors' logs. If they ran out of "
                            + "memory, " + PartTask.MORE_MEMORY + ".",
                    failure);
        } catch (IllegalStateException stopped) {
            // Ctrl-C also makes Spark shut down, after which it refuses every call.
            progress.update("Stopping", 0);
            throw stopped;
        }
    }

    /** Spark blocks until the master accepts it, so that happens aside. */
    @SuppressWarnings("FutureReturnValueIgnored") // After a cancel, nobody waits for the closing.
    private static JavaSparkContext connect(String master, Progress progress) {
        CompletableFuture<JavaSparkContext> starting =
                CompletableFuture.supplyAsync(() -> start(master), SparkCluster::runAside);
        try {
            return Polling.await(starting, () -> progress.update("Connecting to the cluster", 0));
        } catch (CancellationException stopped) {
            starting.thenAccept(JavaSparkContext::close);
            throw stopped;
        } catch (ExecutionException failure) {
            throw new BadInputException(
                    "Spark could not start a job on " + BadInputException.quote(master) + " (" + reason(failure)
                            + "). Check the spark.* settings, and that this is the master's own port. If the cluster "
                            + "runs another version of Spark, set SPARK_HOME to that.",
                    failure);
        }
    }

    private static JavaSparkContext start(String master) {
        JavaSparkContext spark = new JavaSparkContext(SparkSettings.of(master));
        // Spark may also return when it has given up on a standalone master. The application then has a stand-in id.
        if (master.startsWith("spark://") && spark.sc().applicationId().startsWith("spark-application-")) {
            spark.close();
            throw new IllegalStateException("The master did not accept it");
        }
        return spark;
    }

    /** Not in the common pool, whose threads lack the class loader that {@code spark-submit} has given this one. */
    private static void runAside(Runnable work) {
        Thread thread = new Thread(work, "Spark start");
        thread.setDaemon(true);
        thread.start();
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }

    /** The first line of Spark's message, as the rest is a stack trace. */
    private static String reason(ExecutionException failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        return Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("\\.$", "");
    }
}
