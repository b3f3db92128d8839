package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.kalman.Kalman;
import dyntomo.kalman.KalmanOptions;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.KalmanTuner;
import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The main job. */
@Plugin(
        type = Command.class,
        name = "reconstruct",
        menuPath = TomographyCommand.MENU + "Dynamic Reconstruction...",
        description = "Gives the best movie or volume that it can, and chooses its own settings.",
        visible = false,
        headless = true)
public final class ReconstructCommand extends ReconstructionCommand {
    @Override
    protected Hyperstack reconstruct(Problem problem, Report chosen, Progress progress) {
        KalmanSettings settings = KalmanTuner.choose(problem, KalmanOptions.AUTOMATIC, progress.part(0, 0.4));
        settings.addTo(chosen);
        return new Kalman(problem, settings).smooth(progress.part(0.4, 1));
    }
}
