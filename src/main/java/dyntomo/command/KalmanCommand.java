package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Words;
import dyntomo.io.Images;
import dyntomo.kalman.Kalman;
import dyntomo.kalman.KalmanOptions;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.KalmanTuner;
import dyntomo.kalman.Prior;
import dyntomo.kalman.Start;
import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** A command that takes the Kalman keys. */
public abstract class KalmanCommand extends ReconstructionCommand {
    @Parameter(
            label = "Rank",
            description = "The number of basis images. More show finer detail and take longer.",
            required = false,
            persist = false)
    private @Nullable Integer rank;

    @Parameter(
            label = "Prior",
            description = "What is assumed of an image. Left out, it is gaussian if length is given, and otherwise "
                    + "chosen.",
            required = false,
            persist = false)
    private @Nullable Prior prior;

    @Parameter(
            label = "Prior deviation",
            description = "The prior's standard deviation of a pixel.",
            required = false,
            persist = false)
    private @Nullable Double sigma;

    @Parameter(
            label = "Prior length (pixels)",
            description = "The correlation length of the gaussian and matern priors.",
            required = false,
            persist = false)
    private @Nullable Double length;

    @Parameter(
            label = "Model noise",
            description = "The standard deviation of a pixel's change from one frame to the next.",
            required = false,
            persist = false)
    private @Nullable Double modelNoise;

    @Parameter(
            label = "Measurement noise",
            description = "The standard deviation of a measurement.",
            required = false,
            persist = false)
    private @Nullable Double noise;

    @Parameter(
            label = "Clip at zero",
            description = "Whether each filtered frame is clipped at zero. The backward pass does not clip.",
            required = false,
            persist = false)
    private @Nullable Boolean nonnegative;

    @Parameter(
            label = "Clip the result",
            description = "Whether the finished images are clipped at zero. Left out, it is false if nonnegative is"
                    + " given, and otherwise true unless the scan has clearly negative values.",
            required = false,
            persist = false)
    private @Nullable Boolean clipResult;

    @Parameter(
            label = "Ridge",
            description = "Added to the precision of the basis coefficients from the second frame on.",
            required = false,
            persist = false)
    private double ridge;

    @Parameter(
            label = "Start",
            description = "The source of the first frame: prior, tikhonov, smoothed, or an image to use as the "
                    + "prior's mean.",
            required = false,
            persist = false)
    private String start = "prior";

    @Parameter(
            label = "Tikhonov weight",
            description = "For start=tikhonov. Left out, it is 1 / sigma if sigma is given, and otherwise noise / "
                    + "sigma.",
            required = false,
            persist = false)
    private @Nullable Double gamma;

    @Parameter(
            label = "Uncertainty",
            description = "Each pixel's standard deviation: the posterior's, plus the detail that the basis cannot "
                    + "show.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus uncertainty;

    /** Checks the command's own keys, and returns the run of the filter or the smoother that they describe. */
    protected abstract BiFunction<Kalman, Progress, Kalman.Result> estimator(boolean withUncertainty, Report chosen);

    @Override
    protected final Hyperstack reconstruct(Problem problem, Report chosen, Progress progress) {
        KalmanOptions options = new KalmanOptions(
                rank, prior, sigma, length, modelNoise, noise, nonnegative, clipResult, ridge, start());
        BiFunction<Kalman, Progress, Kalman.Result> estimator = estimator(isWanted("uncertainty"), chosen);
        KalmanSettings settings = KalmanTuner.choose(problem, options, progress.part(0, 0.4));
        settings.addTo(chosen);
        chosen.put("start", start);
        Kalman.Result result = estimator.apply(new Kalman(problem, settings), progress.part(0.4, 1));
        uncertainty = result.uncertainty() == null
                ? null
                : image("uncertainty", result.uncertainty(), problem.grid(), chosen);
        return result.movie();
    }

    private Start start() {
        if (Words.same(start, "tikhonov")) {
            return new Start.FromTikhonov(gamma);
        }
        if (gamma != null) {
            throw new BadInputException(
                    "gamma is the weight of the Tikhonov start. Give start=tikhonov, or leave it out.");
        }
        if (Words.same(start, "prior")) {
            return new Start.FromPrior();
        }
        if (Words.same(start, "smoothed")) {
            return new Start.FromSmoother();
        }
        try {
            return new Start.FromImage(Images.planes(Inputs.image(start)));
        } catch (BadInputException unusable) {
            throw new BadInputException(
                    "start must be prior, tikhonov, smoothed or an image. " + unusable.getMessage(), unusable);
        }
    }
}
