package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.base.Report;
import java.util.Objects;

/**
 * Every setting of the filter and smoother.
 *
 * @param rank r, the number of modes
 * @param sigma the prior's standard deviation of a pixel
 * @param length the prior's correlation length in pixels; the power law ignores it
 * @param modelNoise the standard deviation of a pixel's change from one frame to the next
 * @param noise the standard deviation of a measurement
 * @param nonnegative whether each filtered frame is clipped at zero
 * @param clipResult whether the finished images are clipped at zero, which feeds back into nothing
 * @param ridge xi, added to the precision of P's coefficients from the second frame on
 */
public record KalmanSettings(
        int rank,
        Prior prior,
        double sigma,
        double length,
        double modelNoise,
        double noise,
        boolean nonnegative,
        boolean clipResult,
        double ridge,
        Start start) {
    /** Adds the keys that repeat these settings. */
    public void addTo(Report report) {
        report.put("rank", rank);
        report.put("prior", prior);
        report.put("sigma", sigma);
        report.put("length", prior == Prior.POWER_LAW ? null : length);
        report.put("model_noise", modelNoise);
        report.put("noise", noise);
        report.put("nonnegative", nonnegative);
        report.put("clip_result", clipResult);
        report.put("ridge", ridge);
        if (start instanceof Start.FromTikhonov tikhonov) {
            report.put("gamma", gamma(tikhonov));
        }
    }

    /** The same from another start. */
    public KalmanSettings withStart(Start other) {
        return new KalmanSettings(rank, prior, sigma, length, modelNoise, noise, nonnegative, clipResult, ridge, other);
    }

    KalmanSettings withRank(int other) {
        return new KalmanSettings(
                other, prior, sigma, length, modelNoise, noise, nonnegative, clipResult, ridge, start);
    }

    KalmanSettings clipping() {
        return new KalmanSettings(rank, prior, sigma, length, modelNoise, noise, true, clipResult, ridge, start);
    }

    double gamma(Start.FromTikhonov tikhonov) {
        return Objects.requireNonNullElse(tikhonov.gamma(), Numbers.rounded(noise / sigma));
    }
}
