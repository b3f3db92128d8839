package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;

/**
 * A reconstruction with nothing left to choose. It is a plain value, which is printed, stored and sent to workers.
 *
 * <p>Each kind is a record, and is stored under its own name and those of its components, so none may be renamed. A
 * component is a number, a flag, a text, an enum, an image that the job reads, or a record or sealed interface of
 * those. Only a boxed number or flag may be null. A new component goes last, and is either boxed or comes with a
 * constructor that leaves it out.
 */
public sealed interface Plan
        permits SharpPlan,
                FilterPlan,
                SmootherPlan,
                AllAtOncePlan,
                BackProjectionPlan,
                TikhonovPlan,
                ReducedPlan,
                TotalVariationPlan {
    Grid grid();

    /** The work on a scan. Making it takes no search. */
    Job job(Scan scan);

    /** Adds the keys that repeat this plan on its grid, and what was measured while it was chosen. */
    void addTo(Report report);
}
