package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.kalman.Learning;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.KalmanJob;
import dyntomo.variational.Tikhonov;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Commands that users wrote against the release's hooks. */
class OwnCommandTest {
    private static final String SCAN = "src/test/resources/formats/checkpoint-1/scan.tif";

    @TempDir
    Path folder;

    @Plugin(
            type = Command.class,
            name = "own",
            menuPath = TomographyCommand.MENU + "Own",
            enabled = false,
            visible = false)
    public static final class Own extends ReconstructionCommand {
        @Parameter(required = false)
        private double gamma = 1;

        @Override
        protected Job plan(Problem problem, Report chosen, Progress progress) {
            chosen.put("gamma", gamma);
            return Job.of(
                    problem,
                    Tiling.byRows(problem.resultShape(), 1),
                    (part, shown) -> new Tikhonov(part).solve(gamma, shown));
        }
    }

    @Plugin(
            type = Command.class,
            name = "own-smoother",
            menuPath = TomographyCommand.MENU + "Own Smoother",
            enabled = false,
            visible = false)
    public static final class OwnSmoother extends KalmanCommand {
        @Override
        protected Estimator estimator(boolean withUncertainty) {
            return (problem, settings, chosen, progress) -> KalmanJob.of(
                    problem,
                    settings,
                    false,
                    false,
                    (kalman, shown) -> kalman.smooth(Learning.NONE, withUncertainty, shown));
        }
    }

    @Test
    void aPlanOfOnesOwnRunsAndIsSaved() {
        Own own = new Own();
        own.setInput("gamma", 2);
        assertSameAs("static method=tikhonov gamma=2", own);
        assertEquals("size=8\npixel=1.5\ngamma=2\n", own.getOutput("report").toString());
        own.setInput("checkpoint", folder);
        Fixtures.assertRefused("in one go", () -> own.run(Progress.NONE));
    }

    @Test
    void anEstimatorOfOnesOwnGetsTheChosenSettings() {
        assertSameAs("smooth", new OwnSmoother());
    }

    @Test
    @SuppressWarnings("deprecation")
    void theOldKeysStillDescribeACommand() {
        Own own = new Own();
        own.setInput("output", folder.resolve("own.tif"));
        assertSame(own.keys().get(0), own.key("Input"));
        assertEquals("1", own.defaultText(own.key("gamma")));
        assertTrue(own.isSaved(own.key("output")) && !own.isSaved(own.key("report")));
    }

    private void assertSameAs(String line, TomographyCommand own) {
        Map.of("input", SCAN, "size", 8, "output", folder.resolve("own.tif")).forEach(own::setInput);
        own.run(Progress.NONE);
        Fixtures.run((line + " size=8 input=" + SCAN + " output=" + folder.resolve("ours.tif")).split(" "));
        Fixtures.assertSamePixels(
                Fixtures.planes(folder.resolve("ours.tif")), Fixtures.planes(folder.resolve("own.tif")));
    }
}
