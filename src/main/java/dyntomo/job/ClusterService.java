package dyntomo.job;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import java.nio.file.Path;
import java.util.List;

/** Other machines that solve a job's parts. The implementation is a service, which Fiji does not have. */
public interface ClusterService {
    /** Refuses a master that is malformed or does not answer, before any work is spent on the job. */
    void check(String master);
    /**
     * Has {@link Worker#solve} called for each part, at least once, and returns when all are finished.
     *
     * @param master the value of the key {@code cluster}
     * @param job the job's checkpoint, at a path that every machine sees
     * @param progress gets the workers' warnings, and is updated often, as it also cancels
     * @throws BadInputException if the cluster cannot be reached, or a worker refuses its part
     */
    void solve(String master, Path job, List<Integer> parts, Progress progress);
}
