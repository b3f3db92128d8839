package dyntomo.variational;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import java.util.function.BiFunction;

/** Runs a method for one frame on every frame of every detector row. */
public final class FrameByFrame {
    private FrameByFrame() {}

    /** Frames are solved side by side, as many as there are threads. */
    public static Movie solve(Problem problem, BiFunction<Frame, Progress, float[]> method, Progress progress) {
        Movie movie = new Movie(problem.resultShape());
        int planes = movie.shape().planes();
        Threads.forEach(planes, plane -> {
            Frame frame = problem.row(plane % problem.rows()).get(plane / problem.rows());
            movie.setPlane(plane, method.apply(frame, progress.step(plane, planes)));
        });
        return movie;
    }
}
