package dyntomo.projector;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.scan.Movie;
import java.util.function.BiFunction;

/** Runs a method for one frame on every frame of every detector row. */
public final class FrameByFrame {
    private FrameByFrame() {}

    /** The frame with the most signal as a problem of its own, on which settings are chosen. */
    public static Problem sample(Problem problem) {
        return Problem.of(Excerpt.of(problem, 1).frames(), problem.grid());
    }

    /** Frames are solved side by side, as many as there are threads. */
    public static Movie solve(Problem problem, BiFunction<Frame, Progress, float[]> method, Progress progress) {
        Movie movie = Movie.ofAnySize(problem.resultShape());
        int planes = movie.shape().planes();
        Threads.forEach(planes, plane -> {
            Frame frame = problem.row(plane % problem.rows()).get(plane / problem.rows());
            movie.setPlane(plane, method.apply(frame, progress.step(plane, planes)));
        });
        return movie;
    }
}
