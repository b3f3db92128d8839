package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.job.ClusterService;
import dyntomo.job.Crew;
import dyntomo.job.Work;
import java.nio.file.Path;
import java.util.List;

/**
 * Other machines that solve a job's parts, which the driver then checks and joins. A service that is offered under this
 * name is still found.
 *
 * @deprecated It has moved to {@link ClusterService}.
 */
@Deprecated
public interface Cluster extends ClusterService {
    /**
     * Has {@link PartWorker#solve} called for each part, at least once, and returns when all those calls have ended.
     *
     * @param job the job's checkpoint, at a path that every machine sees
     */
    void solve(String master, Path job, List<Integer> parts, Progress progress);

    @Override
    default Crew hire(String master, Progress hiring) {
        return (work, tasks, progress) -> {
            if (!(work instanceof Work.Solving solving)) {
                return Crew.HERE.run(work, tasks, progress);
            }
            solve(master, solving.parts().folder(), tasks, progress);
            return tasks.stream()
                    .filter(part -> !solving.parts().isFinished(part))
                    .toList();
        };
    }
}
