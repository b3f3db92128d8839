package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.kalman.Kalman;
import dyntomo.scan.Hyperstack;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The dimension-reduced Kalman filter. */
@Plugin(
        type = Command.class,
        name = "filter",
        menuPath = TomographyCommand.MENU + "Kalman Filter...",
        description = "Reconstructs each frame from the frames up to it, in a reduced basis.",
        visible = false,
        headless = true)
public final class KalmanFilterCommand extends KalmanCommand {
    @Override
    protected Hyperstack estimate(Kalman kalman, Progress progress) {
        return kalman.filter(progress);
    }
}
