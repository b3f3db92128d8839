package dyntomo.simulate;

import dyntomo.base.Progress;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Schedule;

/** Scans to try things on. Each has as many bins as its object has pixels across, so no key is needed for the grid. */
public enum Sample {
    /** A breathing body with a beating heart, in five views a frame. */
    MOVING_OBJECT,
    /** A log that passes five sources. */
    LOG,
    /** A vessel with a narrowing, in four views whose noise is as large as their signal. */
    VESSEL;

    /** The width of a bin and of a pixel. */
    public double pitch() {
        return switch (this) {
            case MOVING_OBJECT -> 0.25;
            case LOG -> 3;
            case VESSEL -> 0.1;
        };
    }

    public Simulation scan(Progress progress) {
        return switch (this) {
            case MOVING_OBJECT -> of(Phantom.HEART, Angles.golden(5, 24, 180), progress);
            case LOG -> of(Phantom.LOG, Schedule.QUARTER.angles(5, 48, 360, 0, 0), progress);
            case VESSEL ->
                TubePhantom.scan(
                                TubePhantom.draw(1, 128, 64 * pitch(), 1, 1),
                                128,
                                new Grid(64, pitch()),
                                geometry(64, Angles.turning(4, 1, 180, 0)))
                        .withNoise(1, 1);
        };
    }

    private Simulation of(Phantom phantom, Angles angles, Progress progress) {
        return Simulation.of(phantom, new Grid(128, pitch()), angles.rows(), geometry(128, angles), progress)
                .withNoise(0.01, 1);
    }

    private Geometry geometry(int bins, Angles angles) {
        return new Geometry(new ParallelBeam(), new Detector(bins, pitch()), angles, false, "mm");
    }
}
