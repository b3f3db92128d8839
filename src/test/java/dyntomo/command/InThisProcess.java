package dyntomo.command;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.job.Crew;
import java.nio.file.Path;
import java.util.List;

/**
 * The cluster of tests that need no Spark. It is offered under the service's old name. With {@code cluster=released} it
 * does only what such a service did in the release.
 */
@SuppressWarnings("deprecation")
public final class InThisProcess implements Cluster {
    private static Crew crew = Crew.HERE;

    /** Runs a command whose tasks go to a crew. */
    static Fixtures.Outcome attempt(String line, Crew workers) {
        crew = workers;
        try {
            return Fixtures.attempt((line + " cluster=here").split(" "));
        } finally {
            crew = Crew.HERE;
        }
    }

    @Override
    public void check(String master) {}

    @Override
    public void solve(String master, Path job, List<Integer> parts, Progress progress) {
        parts.forEach(part -> PartWorker.solve(job, part, progress));
    }

    @Override
    public Crew hire(String master, Progress progress) {
        return master.equals("released") ? Cluster.super.hire(master, progress) : crew;
    }
}
