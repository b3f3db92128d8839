package dyntomo.job;

import dyntomo.base.Progress;

/**
 * Shares a job's progress between choosing the plan and solving.
 *
 * @param share the share of choosing
 */
public record Stages(Progress whole, double share) {
    public Progress choosing() {
        return whole.part(0, share);
    }

    public Progress solving() {
        return whole.part(share, 1).warningOnce();
    }
}
