package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.projector.Problem;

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

    Progress solving() {
        return whole.part(tuningShare, 1).warningOnce();
    }
}
