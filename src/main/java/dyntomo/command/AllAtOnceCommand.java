package dyntomo.command;

import dyntomo.plan.AllAtOncePlan;
import dyntomo.plan.Planner;
import dyntomo.variational.AllAtOnce;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The all-at-once baselines. */
@Plugin(
        type = Command.class,
        name = "all-at-once",
        menuPath = TomographyCommand.MENU + "All-at-Once Reconstruction...",
        description = "Solves for all frames together with an l1 penalty, as a baseline.",
        visible = false,
        headless = true)
@Form(
        main = {"size", "pixel", "method"},
        advice = "It is here for comparisons. Dynamic Reconstruction is better and faster.")
public final class AllAtOnceCommand extends ReconstructionCommand {
    @Parameter(
            label = "Method",
            description = "What is penalised: the pixels (l1), their differences in space and time (tv), or those "
                    + "in space and along the motion (flow).",
            required = false,
            persist = false)
    private AllAtOnce.Penalty method = AllAtOnce.Penalty.TV;

    @Parameter(
            label = "Iterations",
            description = "The number of iterations of MMGKS.",
            required = false,
            persist = false)
    private int iterations = 100;

    @Parameter(
            label = "Weight",
            description = "The penalty's weight beside half the squared misfit. Left out, it is chosen by "
                    + "generalised cross-validation.",
            required = false,
            persist = false)
    private @Nullable Double weight;

    @Override
    Planner planner() {
        return AllAtOncePlan.planner(method, iterations, weight);
    }
}
