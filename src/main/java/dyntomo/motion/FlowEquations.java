package dyntomo.motion;

/** The normal equations of a weighted sum of squares in a flow, and their solution by over-relaxation. */
final class FlowEquations {
    private static final float OVER_RELAXATION = 1.8f;

    /** Keeps a pixel where it is if nothing else holds it. */
    private static final float INERTIA = 1e-4f;

    private final Flow flow;

    /** Each pixel's own 2 x 2 matrix, and its right-hand side. */
    private final float[] xx;

    private final float[] xy;
    private final float[] yy;
    private final float[] x;
    private final float[] y;

    /** The weight that ties a pixel to the one on its right, and to the one below. */
    private final float[] ties;

    /** Starts with no terms. The flow is the one that {@link #relax} changes. */
    FlowEquations(Flow flow) {
        this.flow = flow;
        int pixels = flow.right().length;
        xx = new float[pixels];
        xy = new float[pixels];
        yy = new float[pixels];
        x = new float[pixels];
        y = new float[pixels];
        ties = new float[pixels];
        for (int pixel = 0; pixel < pixels; pixel++) {
            pull(pixel, INERTIA, flow.right()[pixel], flow.down()[pixel]);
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

    /** Adds the square that bounds weight sqrt(|grad v|^2 + rounding^2) at the flow so far, by forward differences. */
    void smooth(float weight, float rounding) {
        int width = flow.width();
        for (int start = 0; start < ties.length; start += width) {
            int below = start + width < ties.length ? width : 0;
            for (int pixel = start; pixel < start + width; pixel++) {
                ties[pixel] = squaredDifference(pixel, pixel < start + width - 1 ? pixel + 1 : pixel)
                        + squaredDifference(pixel, pixel + below);
            }
        }
        for (int pixel = 0; pixel < ties.length; pixel++) {
            ties[pixel] = weight / (float) Math.sqrt(ties[pixel] + rounding * rounding);
        }
    }

    /**
     * Moves the flow towards the solution, and uses the equations up. Each sweep takes the two colours of a
     * chessboard in turn.
     */
    void relax(int sweeps) {
        int width = flow.width();
        int height = flow.height();
        // The diagonal is replaced by the step per unit of pull, so that the sweeps need not divide.
        for (int row = 0, pixel = 0; row < height; row++) {
            for (int column = 0; column < width; column++, pixel++) {
                float sum = (column > 0 ? ties[pixel - 1] : 0)
                        + (column < width - 1 ? ties[pixel] : 0)
                        + (row > 0 ? ties[pixel - width] : 0)
                        + (row < height - 1 ? ties[pixel] : 0);
                xx[pixel] = OVER_RELAXATION / (xx[pixel] + sum);
                yy[pixel] = OVER_RELAXATION / (yy[pixel] + sum);
            }
        }
        for (int colour = 0; colour < 2 * sweeps; colour++) {
            for (int row = 0; row < height; row++) {
                relaxRow(row * width, (row + colour) % 2);
            }
        }
    }

    private void relaxRow(int start, int firstColumn) {
        int width = flow.width();
        int last = start + width - 1;
        int above = start > 0 ? width : 0;
        int below = last + 1 < ties.length ? width : 0;
        float hasAbove = Integer.signum(above);
        float hasBelow = Integer.signum(below);
        float[] right = flow.right();
        float[] down = flow.down();
        for (int pixel = start + firstColumn; pixel <= last; pixel += 2) {
            float north = hasAbove * ties[pixel - above];
            float south = hasBelow * ties[pixel];
            float towardsRight = x[pixel] + north * right[pixel - above] + south * right[pixel + below];
            float towardsDown = y[pixel] + north * down[pixel - above] + south * down[pixel + below];
            if (pixel > start) {
                towardsRight += ties[pixel - 1] * right[pixel - 1];
                towardsDown += ties[pixel - 1] * down[pixel - 1];
            }
            if (pixel < last) {
                towardsRight += ties[pixel] * right[pixel + 1];
                towardsDown += ties[pixel] * down[pixel + 1];
            }
            right[pixel] = (1 - OVER_RELAXATION) * right[pixel] + xx[pixel] * (towardsRight - xy[pixel] * down[pixel]);
            down[pixel] = (1 - OVER_RELAXATION) * down[pixel] + yy[pixel] * (towardsDown - xy[pixel] * right[pixel]);
        }
    }

    private float squaredDifference(int pixel, int other) {
        float right = flow.right()[other] - flow.right()[pixel];
        float down = flow.down()[other] - flow.down()[pixel];
        return right * right + down * down;
    }
}
