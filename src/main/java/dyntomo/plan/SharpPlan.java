package dyntomo.plan;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.parts.Job;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.Model;
import dyntomo.reconstruct.SearchCost;
import dyntomo.reconstruct.SharpOptions;
import dyntomo.reconstruct.SharpReconstruction;
import dyntomo.reconstruct.SharpSettings;
import dyntomo.reconstruct.SharpTuner;
import dyntomo.reconstruct.Verdict;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The main method.
 *
 * @param sliceSpacing how far apart the slices of a volume lie, in the grid's unit
 * @param heldOutError the relative error on the views that the search left out, if there was one
 * @param noise the share of those views that is noise
 * @param withMotion whether the job also gives the motion from each frame to the next
 * @param oneSided see {@link Verdict}
 */
public record SharpPlan(
        Grid grid,
        double sliceSpacing,
        SharpSettings settings,
        @Nullable Double heldOutError,
        @Nullable Double noise,
        boolean withMotion,
        @Nullable Double oneSided)
        implements Plan {
    public SharpPlan(Grid grid, double sliceSpacing, SharpSettings settings, @Nullable Double heldOutError) {
        this(grid, sliceSpacing, settings, heldOutError, null, false, null);
    }

    public SharpPlan {
        Require.notNegative("The slices' spacing", sliceSpacing);
    }

    public static Planner planner(SharpOptions given) {
        return planner(given, false);
    }

    public static Planner planner(SharpOptions given, boolean withMotion) {
        return new Planner() {
            @Override
            public Plan choose(Problem problem, Progress progress) {
                SharpTuner.Choice choice = SharpTuner.choose(problem, given, progress);
                Model model = choice.settings().change().model();
                if (withMotion
                        && given.change().model() == null
                        && (model == Model.FLOW || model == Model.IN_PLACE)
                        && problem.frames() > 1) {
                    progress.warn(
                            model == Model.FLOW
                                    ? "No smooth deformation explains this scan best, so the displacement "
                                            + "is added up from frame to frame, and so are its errors. If the "
                                            + "sample only deforms, give model=deformation."
                                    : "The values change in place, so the displacement is 0. If the sample "
                                            + "deforms too, give model=cracking.");
                }
                OptionalDouble error = choice.heldOutError();
                boolean known = error.isPresent() && Double.isFinite(error.getAsDouble());
                return new SharpPlan(
                        problem.grid(),
                        problem.sliceSpacing(),
                        choice.settings(),
                        known ? Numbers.rounded(error.getAsDouble(), 6) : null,
                        known && choice.noise().isPresent()
                                ? Numbers.rounded(choice.noise().getAsDouble(), 6)
                                : null,
                        withMotion,
                        choice.oneSided() > 0 ? Numbers.rounded(choice.oneSided(), 6) : null);
            }

            @Override
            public Needs needs() {
                boolean volume = !Objects.equals(given.volume(), false);
                return new Needs(true, !given.isComplete(true), given.effort(), volume, volume);
            }

            @Override
            public double seconds(Problem problem) {
                return problem.isCone() ? SearchCost.secondsOfCone(problem, given) : 0;
            }

            @Override
            public double share(Problem problem) {
                return SearchCost.ofSharp(problem, given);
            }
        };
    }

    @Override
    public Job job(Scan scan) {
        return new SharpReconstruction(Problem.of(scan, grid).withSliceSpacing(sliceSpacing), settings).job(withMotion);
    }

    @Override
    public void addTo(Report report) {
        settings.addTo(report);
        report.put("held_out_error", heldOutError);
        report.put("scan_noise", noise);
        report.put(
                "verdict",
                heldOutError == null || noise == null
                        ? null
                        : new Verdict(heldOutError, noise, oneSided == null ? 0 : oneSided).sentence());
    }
}
