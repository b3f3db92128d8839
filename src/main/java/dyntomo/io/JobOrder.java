package dyntomo.io;

import dyntomo.parts.Tiling;
import dyntomo.plan.Plan;

/**
 * All that it takes, besides the input, to solve any part of a job in another process.
 *
 * @param format the format in which the job was begun
 * @param checksum ties the parts to this order
 */
public record JobOrder(int format, Plan plan, Tiling tiling, String checksum) {
    /** The newest format of checkpoints that this version writes and reads. */
    public static final int FORMAT = 2;

    /** Whether damage shows. If not, the order has to be held against the job. */
    public boolean hasChecksums() {
        return format > 1;
    }
}
