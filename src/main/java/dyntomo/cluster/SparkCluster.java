package dyntomo.cluster;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.job.ClusterService;
import dyntomo.job.Crew;
import dyntomo.job.Work;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs a job's tasks in a Spark application, which lasts until the outputs are saved. */
public final class SparkCluster implements ClusterService {
    /** How Spark says that it gave up on one task: its place among the job's, how often it failed, and why. */
    private static final Pattern GIVEN_UP = Pattern.compile(
            "Task (\\d{1,9}) in stage \\S+ failed (\\d+) times?, most recent failure: Lost task .*?\\): (.*)");

    @Override
    public void check(String master) {
        MasterUrl.check(master);
    }

    @Override
    public Crew hire(String master, Progress progress) {
        return new Application(connect(master, progress));
    }

    private record Application(JavaSparkContext spark) implements Crew {
        @Override
        public List<Integer> run(Work work, List<Integer> tasks, Progress progress) {
            try {
                return new SparkJob(spark, work, tasks, progress).run();
            } catch (ExecutionException failure) {
                // Ctrl-C also makes Spark shut down, which ends the job, and after which it refuses every call.
                progress.update("Stopping", 0);
                throw new BadInputException(
                        givenUp(reason(failure), place -> work.describe(tasks.get(place))), failure);
            } catch (IllegalStateException stopped) {
                progress.update("Stopping", 0);
                throw stopped;
            }
        }

        @Override
        public void close() {
            spark.close();
        }
    }

    /** Puts Spark's reason for giving a job up in the job's own terms. */
    static String givenUp(String reason, IntFunction<String> tasks) {
        Matcher task = GIVEN_UP.matcher(reason);
        String what = task.find()
                ? tasks.apply(Integer.parseInt(task.group(1))) + " failed "
                        + (task.group(2).equals("1") ? "once" : task.group(2) + " times") + " on the workers ("
                        + task.group(3)
                : "Spark gave the job up (" + reason;
        return what + "). See the executors' logs. If they ran out of memory, " + SparkTask.MORE_MEMORY + ".";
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
