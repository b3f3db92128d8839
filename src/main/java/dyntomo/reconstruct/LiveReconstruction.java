package dyntomo.reconstruct;

import dyntomo.projector.Frame;
import java.util.List;
import java.util.Optional;

/** Takes one frame at a time and gives one image at a time, in constant memory. */
public interface LiveReconstruction {
    /** Takes the next frame. Returns the image that is now finished, unless the first one is still lagging. */
    Optional<float[]> next(Frame frame);

    /** The images that are still lagging, as they now stand. At the end of a scan they are its last. */
    List<float[]> lagging();
}
