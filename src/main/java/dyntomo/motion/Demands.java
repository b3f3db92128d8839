package dyntomo.motion;

import dyntomo.raster.Axis;
import dyntomo.raster.Lattice;
import dyntomo.raster.Lines;
import java.util.Arrays;

/**
 * Asks that each voxel keeps its brightness and its slope along each axis. Every change is divided by its quantity's
 * gradient, so that it reads as a distance and a faint edge counts like a bright one, and has a robust penalty of its
 * own. See H. Zimmer, A. Bruhn and J. Weickert, "Optic flow in harmony" (2011).
 */
final class Demands {
    /** The weight of brightness beside that of a slope. */
    private static final float BRIGHTNESS = 0.5f;

    /** A gradient below this counts less and less. The limit grows from a floor with the noise. */
    private static final float LEAST_FAINT = 0.15f;

    private static final float FAINT_PER_NOISE = 2;

    /** Below these, a distance in voxels and a change in units of the noise are penalised as squares. */
    private static final float ROUNDING = 0.05f;

    private static final float NOISE_ROUNDING = 0.5f;

    private final Comparison comparison;
    private final float noise;
    private final FlowEquations equations;
    private final Axis[] axes;

    /** The mean frame's slope along each axis. */
    private final float[][] slopes;

    private Demands(Comparison comparison, float noise, FlowEquations equations) {
        this.comparison = comparison;
        this.noise = noise;
        this.equations = equations;
        Lattice lattice = comparison.lattice();
        axes = new Axis[lattice.axes()];
        Arrays.setAll(axes, axis -> new Axis(lattice, axis));
        slopes = Arrays.stream(axes).map(axis -> axis.slopes(comparison.mean())).toArray(float[][]::new);
    }

    /** Adds the squares that bound the penalties at the flow so far. */
    static void add(Comparison comparison, float noise, FlowEquations equations) {
        Lines.forEach(comparison.lattice(), new Demands(comparison, noise, equations)::addRow);
    }

    private void addRow(int start, int row, int slice) {
        int width = comparison.lattice().width();
        float[][] gradient = new float[3][width];
        float[] change = Arrays.copyOfRange(comparison.change(), start, start + width);
        for (Axis axis : axes) {
            System.arraycopy(slopes[axis.index()], start, gradient[axis.index()], 0, width);
        }
        addQuantity(start, BRIGHTNESS, gradient, change);
        for (Axis along : axes) {
            along.slopes(comparison.change(), start, row, slice, change, 0);
            for (Axis axis : axes) {
                axis.slopes(slopes[along.index()], start, row, slice, gradient[axis.index()], 0);
            }
            addQuantity(start, 1, gradient, change);
        }
    }

    private void addQuantity(int start, float importance, float[][] gradient, float[] changes) {
        float faint = LEAST_FAINT + FAINT_PER_NOISE * noise;
        float slight = NOISE_ROUNDING * noise;
        for (int column = 0; column < changes.length; column++) {
            float right = gradient[0][column];
            float down = gradient[1][column];
            float deeper = gradient[2][column];
            float change = changes[column];
            float norm = right * right + down * down + deeper * deeper + faint * faint;
            float weight = importance
                    * comparison.trust()[start + column]
                    / (float) Math.sqrt(norm * (change * change + slight * slight + ROUNDING * ROUNDING * norm));
            equations.demandAlong(start + column, weight, right, down, deeper, -change);
        }
    }
}
