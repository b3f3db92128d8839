package dyntomo.job;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;

/** Other machines that solve a job's parts. The implementation is a service, which Fiji does not have. */
public interface ClusterService {
    /** Refuses a master that is malformed or does not answer, before any work is spent on the job. */
    void check(String master);

    /**
     * Gets workers for a run.
     *
     * @param master the value of the key {@code cluster}
     * @throws BadInputException if the cluster cannot be reached
     */
    Crew hire(String master, Progress progress);
}
