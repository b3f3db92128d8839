package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.raster.Axis;
import dyntomo.raster.Lattice;
import java.util.List;

/**
 * Flow in a plane or a volume, which keeps the edges between motions and is blind to slow changes of brightness. From
 * coarse to fine it minimises the robust {@link Demands} of constancy and the total variation of the flow, after T.
 * Brox, A. Bruhn, N. Papenberg and J. Weickert, "High accuracy optical flow estimation based on a theory for warping"
 * (2004). A median follows each warp, as in A. Wedel, T. Pock, C. Zach, H. Bischof and D. Cremers, "An improved
 * algorithm for TV-L1 optical flow" (2009). In a plane, {@link Matches} then add the jumps that the pyramid lost.
 */
final class RobustFlow implements FlowEstimator {
    private static final int WARPS = 4;
    private static final int SWEEPS = 10;

    /** The smoothness grows from a floor with the noise. */
    private static final float LEAST_SMOOTHNESS = 0.5f;

    private static final float SMOOTHNESS_PER_NOISE = 3;

    /** Below this, the flow's gradient is penalised as a square. */
    private static final float GRADIENT_ROUNDING = 0.02f;

    /** The linear equations are not believed beyond so many voxels from the flow about which they were posed. */
    private static final float LONGEST_STEP = 1;

    /** Levels with no longer side are cheap enough to be solved from two starts. */
    private static final int SMALL = 36;

    /** A shift is taken only for a misfit above the first, which it cuts to this share: a pattern may repeat. */
    private static final float LOST = 0.15f;

    private static final float CLEARLY_BETTER = 0.7f;

    /** Frames that have nothing in common leave a misfit of 0.5 to 1. Noise leaves less on a small level. */
    private static final float UNRELATED = 0.45f;

    private final Progress progress;

    RobustFlow(Progress progress) {
        this.progress = progress;
    }

    @Override
    public Flow between(float[] before, float[] after, int width) {
        Lattice plane = ImagePair.lattice(before, after, width);
        return between(Level.of(before, plane, 1), Level.of(after, plane, 1));
    }

    Flow between(Level before, Level after) {
        List<Level> earlier = before.pyramid();
        List<Level> later = after.pyramid();
        double voxels = before.lattice().size();
        int small = (int)
                earlier.stream().filter(level -> level.longestSide() > SMALL).count();
        Flow flow = start(earlier.subList(small, earlier.size()), later.subList(small, later.size()), voxels);
        boolean doubtful =
                Comparison.of(earlier.get(small), later.get(small), flow).misfit() > UNRELATED;
        // Each level is dropped once it is solved, to make room for the next.
        for (int index = small - 1; index >= 0; index--) {
            double done = flow.right().length / voxels;
            flow = flow.resized(earlier.get(index).lattice());
            solve(
                    flow,
                    earlier.remove(index),
                    later.remove(index),
                    voxels,
                    progress.part(done, flow.right().length / voxels));
        }
        if (flow.slices() == 1) {
            addJumps(flow, before, after);
        } else if (doubtful && Comparison.of(before, after, flow).misfit() > UNRELATED) {
            progress.warn("Two volumes still differ widely along the motion that was found, so it may be wrong. If "
                    + "the sample moved far or turned, align them roughly first. If they are noisy, bin them.");
        }
        return flow;
    }

    /** The flow on the first of some small levels: from rest through all of them, or from the best shift. */
    private Flow start(List<Level> earlier, List<Level> later, double voxels) {
        Progress first = progress.part(0, 0);
        Flow rested = Flow.still(1, 1);
        for (int index = earlier.size() - 1; index >= 0; index--) {
            rested = rested.resized(earlier.get(index).lattice());
            solve(rested, earlier.get(index), later.get(index), voxels, first);
        }
        Level before = earlier.get(0);
        Level after = later.get(0);
        Flow shifted = Shift.best(before, after);
        solve(shifted, before, after, voxels, first);
        solve(shifted, before, after, voxels, first);
        float misfit = Comparison.of(before, after, rested).misfit();
        return misfit > LOST && Comparison.of(before, after, shifted).misfit() < CLEARLY_BETTER * misfit
                ? shifted
                : rested;
    }

    /** A level with a small share of the voxels has little of the noise. Its misfit is motion yet to be found. */
    private static void solve(Flow flow, Level before, Level after, double voxels, Progress progress) {
        for (int warp = 0; warp < WARPS; warp++) {
            progress.update("Estimating motion", (double) warp / WARPS);
            // The last warp smooths the steps that a wide median leaves on a slope.
            if (warp == WARPS - 1) {
                MotionEdges.sharpen(flow, before, Comparison.of(before, after, flow));
            }
            refine(flow, before, after, before.lattice().size() / voxels);
        }
    }

    private void addJumps(Flow flow, Level before, Level after) {
        ImagePair pair = new ImagePair(flow.width(), before.values(), after.values(), before.known(), after.known());
        Progress last = progress.part(1, 1);
        List<Match> matches = Matches.missedBy(flow, pair, last);
        if (!matches.isEmpty()) {
            Matches.adopt(matches, flow.copy(), flow, pair);
            solve(flow, before, after, flow.right().length, last);
        }
    }

    private static void refine(Flow flow, Level before, Level after, double share) {
        Comparison comparison = Comparison.of(before, after, flow);
        float noise = (float) (comparison.misfit() * Math.sqrt(share));
        FlowEquations equations = new FlowEquations(flow);
        Demands.add(comparison, noise, equations);
        equations.smooth(LEAST_SMOOTHNESS + SMOOTHNESS_PER_NOISE * noise, GRADIENT_ROUNDING, before.depth());
        Flow start = flow.copy();
        equations.relax(SWEEPS);
        Lattice lattice = before.lattice();
        for (int part = 0; part < lattice.axes(); part++) {
            float[] motion = flow.along(part);
            float[] spare = start.along(part);
            FlowEquations.keepNear(spare, motion, LONGEST_STEP);
            for (int axis = 0; axis < lattice.axes(); axis++) {
                new Axis(lattice, axis).median(motion, spare);
                System.arraycopy(spare, 0, motion, 0, spare.length);
            }
        }
    }
}
