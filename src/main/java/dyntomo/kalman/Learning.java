package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.motion.MmgksFlow;
import dyntomo.motion.Motion;
import dyntomo.motion.PatchDmd;
import dyntomo.motion.Warp;
import dyntomo.scan.Grid;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the smoother learns between its passes. These options give the eight methods of A. Keating and M. Pasha, "A
 * scalable sequential framework for dynamic inverse problems via model parameter estimation" (2026): IRKFS, and with EM
 * EMIRKFS, each plain or with a motion model.
 *
 * @param em whether a diagonal Q and R are learned for every frame
 * @param zeta the damping of DMD; left out, it is chosen
 * @param patch the side of a DMD patch; left out, it is chosen
 * @param safeguard whether the variances are steadied, and a pass is kept only if it predicts unseen views better
 */
public record Learning(
        int passes,
        boolean em,
        MotionModel motion,
        @Nullable Double zeta,
        @Nullable Integer patch,
        boolean safeguard) {
    /** One plain pass. */
    public static final Learning NONE = new Learning(1, false, MotionModel.NONE, null, null, true);

    /** The paper's M1, M2 and M3. */
    public enum MotionModel {
        NONE,
        FLOW,
        DMD,
        PATCH_DMD
    }

    public Learning {
        Require.within("passes", passes, 1, 1000);
        Require.notNegative("zeta", zeta);
        Require.within("patch", patch, 1, Grid.LARGEST);
        if (patch != null && motion != MotionModel.PATCH_DMD) {
            throw new BadInputException("patch belongs to motion=patch-dmd. Give that, or leave patch out.");
        }
        if (zeta != null && motion != MotionModel.DMD && motion != MotionModel.PATCH_DMD) {
            throw new BadInputException(
                    "zeta belongs to motion=dmd and motion=patch-dmd. Give one, or leave zeta out.");
        }
    }

    /** Whether a later pass can differ from the first. */
    public boolean learns() {
        return passes > 1 && hasSubject();
    }

    /** Tells of options that have no effect without each other. */
    public void warnIfIdle(Progress progress) {
        if ((passes > 1) != hasSubject()) {
            progress.warn("Nothing is learned. That needs passes above 1, together with em=true or a motion.");
        }
    }

    /** Adds the keys that repeat this learning. */
    public void addTo(Report report) {
        report.put("passes", passes);
        report.put("em", em);
        report.put("motion", motion);
        report.put("zeta", zeta);
        report.put("patch", patch);
        report.put("safeguard", safeguard);
    }

    /** The motion between two square images. */
    Motion between(float[] before, float[] after, int size) {
        return switch (motion) {
            case NONE -> Motion.NONE;
            case FLOW -> Warp.estimated(new MmgksFlow(), before, after, size);
            case DMD, PATCH_DMD ->
                new PatchDmd(
                        before, after, size, Objects.requireNonNullElse(patch, size), Objects.requireNonNull(zeta));
        };
    }

    boolean usesDmd() {
        return motion == MotionModel.DMD || motion == MotionModel.PATCH_DMD;
    }

    private boolean hasSubject() {
        return em || motion != MotionModel.NONE;
    }
}
