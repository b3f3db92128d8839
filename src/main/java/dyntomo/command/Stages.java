package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.projector.Problem;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Shares a command's progress between choosing the settings and solving, whose length is known only afterwards. */
record Stages(Progress whole, double tuningShare) {
    /** The settings are chosen on an excerpt of about so many planes, whatever the size of the job. */
    private static final double PLANES_TUNED = 24;

    static Stages of(Progress whole, Problem problem) {
        return new Stages(
                whole,
                0.6
                        * Math.min(
                                1,
                                2
                                        * PLANES_TUNED
                                        / (PLANES_TUNED + problem.resultShape().planes())));
    }

    Progress tuning() {
        return whole.part(0, tuningShare);
    }

    /** Every part of a job may give the same warning, which is shown once. */
    Progress solving() {
        Progress rest = whole.part(tuningShare, 1);
        Set<String> shown = ConcurrentHashMap.newKeySet();
        return new Progress() {
            @Override
            public void update(String stage, double fraction) {
                rest.update(stage, fraction);
            }

            @Override
            public void warn(String message) {
                if (shown.add(message)) {
                    rest.warn(message);
                }
            }
        };
    }
}
