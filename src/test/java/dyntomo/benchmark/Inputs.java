package dyntomo.benchmark;

import dyntomo.motion.Scenes;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Projector;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.ejml.data.DMatrixRMaj;

/** The same inputs in every run. */
final class Inputs {
    private Inputs() {}

    static DMatrixRMaj matrix(int size, long seed) {
        return DMatrixRMaj.wrap(
                size, size, new Random(seed).doubles((long) size * size, -1, 1).toArray());
    }

    /** A parallel beam whose bins are as wide as the pixels and cover the image's diagonal. */
    static Geometry geometry(int size, int views, int frames) {
        Detector detector = new Detector((int) Math.ceil(size * Math.sqrt(2)), 1);
        return new Geometry(new ParallelBeam(), detector, Angles.golden(views, frames, 180));
    }

    static Projector projector(String beam, int size, int views) {
        return new JosephProjector(
                beam.equals("fan") ? fan(size, views) : geometry(size, views, 1), 0, new Grid(size, 1));
    }

    /** A fan whose source is two image widths from the axis, with the same bins as seen there. */
    private static Geometry fan(int size, int views) {
        Detector detector = new Detector((int) Math.ceil(size * Math.sqrt(2)), 2);
        return new Geometry(new FanBeam(2 * size, 4 * size), detector, Angles.golden(views, 1, 180));
    }

    /** A positive texture that drifts by about a pixel in each frame. */
    static float[] image(int size, int frame) {
        DoubleBinaryOperator texture = Scenes.texture(1, 10);
        return Scenes.plane(size, size, (x, y) -> 40 + texture.applyAsDouble(x - 1.25 * frame, y + 0.5 * frame));
    }
}
