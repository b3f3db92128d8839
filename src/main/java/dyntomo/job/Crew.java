package dyntomo.job;

import dyntomo.base.Progress;
import java.util.List;
import java.util.stream.IntStream;

/** The workers of one run, from its first task until its outputs are saved. */
public interface Crew extends AutoCloseable {
    /** This process, one task after the other. */
    Crew HERE = (work, tasks, progress) -> IntStream.range(0, tasks.size())
            .filter(done -> !work.run(tasks.get(done), progress.step(done, tasks.size())))
            .mapToObj(tasks::get)
            .toList();

    /**
     * Has each task run at least once, and returns those that did not come out well.
     *
     * @param progress gets the workers' warnings, and is updated often, as it also cancels
     * @throws BadInputException if a task is refused or keeps failing
     */
    List<Integer> run(Work work, List<Integer> tasks, Progress progress);

    @Override
    default void close() {}
}
