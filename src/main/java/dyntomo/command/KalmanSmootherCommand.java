package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.kalman.Kalman;
import dyntomo.scan.Hyperstack;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The dimension-reduced Kalman smoother. */
@Plugin(
        type = Command.class,
        name = "smooth",
        menuPath = TomographyCommand.MENU + "Kalman Smoother...",
        description = "Reconstructs each frame from all frames, in a reduced basis.",
        visible = false,
        headless = true)
public final class KalmanSmootherCommand extends KalmanCommand {
    @Override
    protected Hyperstack estimate(Kalman kalman, Progress progress) {
        return kalman.smooth(progress);
    }
}
