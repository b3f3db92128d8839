package dyntomo.cluster;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.job.Worker;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import net.imglib2.parallel.Parallelization;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.CollectionAccumulator;

/**
 * What an executor does with a part. Spark brings what a task adds to the three lists back to the driver when the task
 * ends. A refusal is such an entry and not a failure, because Spark would try a failed task again.
 */
record PartTask(
        String folder,
        int threads,
        CollectionAccumulator<Integer> finished,
        CollectionAccumulator<String> warnings,
        CollectionAccumulator<String> refusals)
        implements VoidFunction<Integer> {
    /** How to raise an executor's limit, for messages. */
    static final String MORE_MEMORY = "raise spark.executor.memory, or spark.task.cpus so that fewer parts share it";

    /** Marks a fault of our own, as opposed to trouble with the cluster. */
    static final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Fault(RuntimeException cause) {
            super(cause);
        }
    }

    static PartTask of(JavaSparkContext spark, Path job) {
        return new PartTask(
                job.toString(),
                Math.max(1, (int) spark.getConf().getDouble("spark.task.cpus", 1)),
                spark.sc().collectionAccumulator(),
                spark.sc().collectionAccumulator(),
                spark.sc().collectionAccumulator());
    }

    @Override
    public void call(Integer part) {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        TaskContext task = TaskContext.get();
        try {
            Parallelization.runWithNumThreads(threads, () -> Worker.solve(Path.of(folder), part, progress(task)));
            finished.add(part);
        } catch (BadInputException refusal) {
            refusals.add(String.valueOf(refusal.getMessage()).replace(Memory.MORE, MORE_MEMORY));
        } catch (OutOfMemoryError exhausted) {
            refusals.add("A worker ran out of memory. Use a smaller size, or " + MORE_MEMORY + ".");
        } catch (RuntimeException fault) {
            throw new Fault(fault);
        }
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
