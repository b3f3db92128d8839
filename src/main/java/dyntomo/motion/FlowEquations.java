package dyntomo.motion;

import dyntomo.raster.Lattice;
import dyntomo.raster.Lines;

/** The normal equations of a weighted sum of squares in a flow, and their solution by over-relaxation. */
final class FlowEquations {
    private static final float OVER_RELAXATION = 1.8f;

    /** Keeps a pixel where it is if nothing else holds it. */
    private static final float INERTIA = 1e-4f;

    private final Flow flow;
    private final Lattice lattice;
    private final boolean deep;

    /** Each pixel's own 2 x 2 matrix, and its right-hand side. */
    private final float[] xx;

    private final float[] xy;
    private final float[] yy;
    private final float[] x;
    private final float[] y;

    /** What a volume adds to both. A plane's are empty. */
    private final float[] xz;

    private final float[] yz;
    private final float[] zz;
    private final float[] z;

    /** The weight that ties a pixel to the next one along each axis. */
    private final float[] ties;

    /** The share of that weight that reaches the next slice. */
    private float through = 1;

    /** Starts with no terms. The flow is the one that {@link #relax} changes. */
    FlowEquations(Flow flow) {
        this.flow = flow;
        lattice = flow.lattice();
        deep = lattice.slices() > 1;
        int pixels = flow.right().length;
        int voxels = flow.deeper().length;
        xx = new float[pixels];
        xy = new float[pixels];
        yy = new float[pixels];
        x = new float[pixels];
        y = new float[pixels];
        xz = new float[voxels];
        yz = new float[voxels];
        zz = new float[voxels];
        z = new float[voxels];
        ties = new float[pixels];
        for (int pixel = 0; pixel < pixels; pixel++) {
            pull(pixel, INERTIA, flow.right()[pixel], flow.down()[pixel]);
        }
        for (int voxel = 0; voxel < voxels; voxel++) {
            zz[voxel] = INERTIA;
            z[voxel] = INERTIA * flow.deeper()[voxel];
        }
    }

    /** Adds weight (g . v - wanted)^2 at a pixel. */
    void demand(int pixel, float weight, Constancy constancy) {
        float right = constancy.right()[pixel];
        float down = constancy.down()[pixel];
        xx[pixel] += weight * right * right;
        xy[pixel] += weight * right * down;
        yy[pixel] += weight * down * down;
        x[pixel] += weight * right * constancy.wanted()[pixel];
        y[pixel] += weight * down * constancy.wanted()[pixel];
    }

    /** Adds weight |v - (right, down)|^2 at a pixel. */
    void pull(int pixel, float weight, float right, float down) {
        xx[pixel] += weight;
        yy[pixel] += weight;
        x[pixel] += weight * right;
        y[pixel] += weight * down;
    }

    /** Adds s' A s - 2 b' s at a pixel, for the step s from the flow so far. */
    void demandStep(int pixel, float axx, float axy, float ayy, float bx, float by) {
        xx[pixel] += axx;
        xy[pixel] += axy;
        yy[pixel] += ayy;
        x[pixel] += bx + axx * flow.right()[pixel] + axy * flow.down()[pixel];
        y[pixel] += by + axy * flow.right()[pixel] + ayy * flow.down()[pixel];
    }

    /** Adds weight (g . s - wanted)^2 at a voxel, for the step s from the flow so far. */
    void demandAlong(int voxel, float weight, float right, float down, float deeper, float wanted) {
        float whole = wanted + right * flow.right()[voxel] + down * flow.down()[voxel];
        if (deep) {
            whole += deeper * flow.deeper()[voxel];
            xz[voxel] += weight * right * deeper;
            yz[voxel] += weight * down * deeper;
            zz[voxel] += weight * deeper * deeper;
            z[voxel] += weight * deeper * whole;
        }
        xx[voxel] += weight * right * right;
        xy[voxel] += weight * right * down;
        yy[voxel] += weight * down * down;
        x[voxel] += weight * right * whole;
        y[voxel] += weight * down * whole;
    }

    /** Adds the square that bounds weight sqrt(|grad v|^2 + rounding^2) at the flow so far, by forward differences. */
    void smooth(float weight, float rounding) {
        smooth(weight, rounding, 1);
    }

    /** The same for slices that lie so many pixels apart. */
    void smooth(float weight, float rounding, double depth) {
        through = (float) (1 / (depth * depth));
        int width = lattice.width();
        Lines.forEach(lattice, (start, row, slice) -> {
            int below = row < lattice.height() - 1 ? width : 0;
            int behind = slice < lattice.slices() - 1 ? lattice.planeSize() : 0;
            for (int pixel = start; pixel < start + width; pixel++) {
                float square = squaredDifference(pixel, pixel < start + width - 1 ? pixel + 1 : pixel)
                        + squaredDifference(pixel, pixel + below)
                        + (deep ? through * squaredDifference(pixel, pixel + behind) : 0);
                ties[pixel] = weight / (float) Math.sqrt(square + rounding * rounding);
            }
        });
    }

    /**
     * Moves the flow towards the solution, and uses the equations up. Each sweep takes the two colours of a
     * chessboard in turn.
     */
    void relax(int sweeps) {
        Lines.forEach(lattice, this::invertDiagonal);
        for (int pass = 0; pass < 2 * sweeps; pass++) {
            int colour = pass % 2;
            Lines.forEach(lattice, (start, row, slice) -> relaxRow(start, row, slice, (row + slice + colour) % 2));
        }
    }

    /** Takes back what a part of the flow has moved beyond a reach from its start. */
    static void keepNear(float[] start, float[] motion, float reach) {
        for (int pixel = 0; pixel < motion.length; pixel++) {
            motion[pixel] = Math.max(start[pixel] - reach, Math.min(start[pixel] + reach, motion[pixel]));
        }
    }

    /** The diagonal is replaced by the step per unit of pull, so that the sweeps need not divide. */
    private void invertDiagonal(int start, int row, int slice) {
        int width = lattice.width();
        for (int column = 0, pixel = start; column < width; column++, pixel++) {
            float sum = (column > 0 ? ties[pixel - 1] : 0)
                    + (column < width - 1 ? ties[pixel] : 0)
                    + (row > 0 ? ties[pixel - width] : 0)
                    + (row < lattice.height() - 1 ? ties[pixel] : 0);
            if (deep) {
                sum += (slice > 0 ? through * ties[pixel - lattice.planeSize()] : 0)
                        + (slice < lattice.slices() - 1 ? through * ties[pixel] : 0);
                zz[pixel] = OVER_RELAXATION / (zz[pixel] + sum);
            }
            xx[pixel] = OVER_RELAXATION / (xx[pixel] + sum);
            yy[pixel] = OVER_RELAXATION / (yy[pixel] + sum);
        }
    }

    /** A neighbour beyond a face is the voxel itself, with no weight. */
    private void relaxRow(int start, int row, int slice, int firstColumn) {
        int last = start + lattice.width() - 1;
        int above = row > 0 ? lattice.width() : 0;
        int below = row < lattice.height() - 1 ? lattice.width() : 0;
        int ahead = slice > 0 ? lattice.planeSize() : 0;
        int behind = slice < lattice.slices() - 1 ? lattice.planeSize() : 0;
        float hasAbove = Integer.signum(above);
        float hasBelow = Integer.signum(below);
        float hasAhead = through * Integer.signum(ahead);
        float hasBehind = through * Integer.signum(behind);
        float[] right = flow.right();
        float[] down = flow.down();
        float[] deeper = flow.deeper();
        for (int pixel = start + firstColumn; pixel <= last; pixel += 2) {
            int previous = pixel > start ? pixel - 1 : pixel;
            int next = pixel < last ? pixel + 1 : pixel;
            float north = hasAbove * ties[pixel - above];
            float south = hasBelow * ties[pixel];
            float west = pixel > start ? ties[previous] : 0;
            float east = pixel < last ? ties[pixel] : 0;
            float towardsRight = x[pixel]
                    + north * right[pixel - above]
                    + south * right[pixel + below]
                    + west * right[previous]
                    + east * right[next];
            float towardsDown = y[pixel]
                    + north * down[pixel - above]
                    + south * down[pixel + below]
                    + west * down[previous]
                    + east * down[next];
            if (deep) {
                float front = hasAhead * ties[pixel - ahead];
                float back = hasBehind * ties[pixel];
                float towardsDeeper = z[pixel]
                        + north * deeper[pixel - above]
                        + south * deeper[pixel + below]
                        + west * deeper[previous]
                        + east * deeper[next]
                        + front * deeper[pixel - ahead]
                        + back * deeper[pixel + behind];
                deeper[pixel] = (1 - OVER_RELAXATION) * deeper[pixel]
                        + zz[pixel] * (towardsDeeper - xz[pixel] * right[pixel] - yz[pixel] * down[pixel]);
                towardsRight += front * right[pixel - ahead] + back * right[pixel + behind] - xz[pixel] * deeper[pixel];
                towardsDown += front * down[pixel - ahead] + back * down[pixel + behind] - yz[pixel] * deeper[pixel];
            }
            right[pixel] = (1 - OVER_RELAXATION) * right[pixel] + xx[pixel] * (towardsRight - xy[pixel] * down[pixel]);
            down[pixel] = (1 - OVER_RELAXATION) * down[pixel] + yy[pixel] * (towardsDown - xy[pixel] * right[pixel]);
        }
    }

    private float squaredDifference(int pixel, int other) {
        float right = flow.right()[other] - flow.right()[pixel];
        float down = flow.down()[other] - flow.down()[pixel];
        float deeper = deep ? flow.deeper()[other] - flow.deeper()[pixel] : 0;
        return right * right + down * down + deeper * deeper;
    }
}
