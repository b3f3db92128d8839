package dyntomo.cluster;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.job.Work;
import java.util.concurrent.CancellationException;
import net.imglib2.parallel.Parallelization;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.CollectionAccumulator;

/**
 * What an executor does with the number of a task. Spark brings what it adds to the lists back to the driver when it
 * ends. A refusal is such an entry and not a failure, because Spark would try a failed task again.
 */
record SparkTask(
        Work work,
        int threads,
        CollectionAccumulator<Integer> succeeded,
        CollectionAccumulator<String> warnings,
        CollectionAccumulator<String> refusals)
        implements VoidFunction<Integer> {
    /** How to raise an executor's limit, for messages. */
    static final String MORE_MEMORY = "raise spark.executor.memory, or spark.task.cpus so that fewer parts share it";

    static SparkTask of(JavaSparkContext spark, Work work) {
        return new SparkTask(
                work,
                Math.max(1, (int) spark.getConf().getDouble("spark.task.cpus", 1)),
                spark.sc().collectionAccumulator(),
                spark.sc().collectionAccumulator(),
                spark.sc().collectionAccumulator());
    }

    @Override
    public void call(Integer number) {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        TaskContext task = TaskContext.get();
        try {
            Parallelization.runWithNumThreads(threads, () -> {
                if (work.run(number, progress(task))) {
                    succeeded.add(number);
                }
            });
        } catch (BadInputException refusal) {
            refuse(number, String.valueOf(refusal.getMessage()).replace(Memory.MORE, MORE_MEMORY));
        } catch (OutOfMemoryError exhausted) {
            refuse(number, "It ran out of memory. Use a smaller size, or " + MORE_MEMORY + ".");
        }
    }

    private void refuse(int number, String reason) {
        refusals.add(work.describe(number) + " failed on a worker. " + reason);
    }

    private Progress progress(TaskContext task) {
        return new Progress() {
            @Override
            public void update(String stage, double fraction) {
                if (task.isInterrupted()) {
                    throw new CancellationException();
                }
            }

            @Override
            public void warn(String message) {
                warnings.add(message);
            }
        };
    }
}
