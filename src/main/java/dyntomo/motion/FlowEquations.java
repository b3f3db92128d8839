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

    /** The weights that tie a pixel to the one on its right, and to the one below. */
    private final float[] rightTies;

    private final float[] downTies;

    /** Starts with no terms. The flow is the one that {@link #relax} changes. */
    FlowEquations(Flow flow) {
        this.flow = flow;
        int pixels = flow.right().length;
        xx = new float[pixels];
        xy = new float[pixels];
        yy = new float[pixels];
        x = new float[pixels];
        y = new float[pixels];
        rightTies = new float[pixels];
        downTies = new float[pixels];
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

    /** Adds weight |grad v|^2 at a pixel, by forward differences. */
    void tie(int column, int row, float weight) {
        int pixel = row * flow.width() + column;
        rightTies[pixel] = column < flow.width() - 1 ? weight : 0;
        downTies[pixel] = pixel + flow.width() < downTies.length ? weight : 0;
    }

    /** Moves the flow towards the solution. Each sweep takes the two colours of a chessboard in turn. */
    void relax(int sweeps) {
        int width = flow.width();
        for (int colour = 0; colour < 2 * sweeps; colour++) {
            for (int row = 0; row < flow.height(); row++) {
                for (int pixel = row * width + (row + colour) % 2; pixel < (row + 1) * width; pixel += 2) {
                    update(pixel, width);
                }
            }
        }
    }

    private void update(int pixel, int width) {
        float[] right = flow.right();
        float[] down = flow.down();
        // Beyond an edge these wrap round, to a tie of zero.
        int west = pixel > 0 ? pixel - 1 : x.length - 1;
        int east = pixel + 1 < x.length ? pixel + 1 : 0;
        int north = pixel >= width ? pixel - width : x.length - 1;
        int south = pixel + width < x.length ? pixel + width : 0;
        float ties = rightTies[west] + rightTies[pixel] + downTies[north] + downTies[pixel];
        float towardsRight = rightTies[west] * right[west]
                + rightTies[pixel] * right[east]
                + downTies[north] * right[north]
                + downTies[pixel] * right[south];
        float towardsDown = rightTies[west] * down[west]
                + rightTies[pixel] * down[east]
                + downTies[north] * down[north]
                + downTies[pixel] * down[south];
        right[pixel] += OVER_RELAXATION
                * ((x[pixel] + towardsRight - xy[pixel] * down[pixel]) / (xx[pixel] + ties) - right[pixel]);
        down[pixel] += OVER_RELAXATION
                * ((y[pixel] + towardsDown - xy[pixel] * right[pixel]) / (yy[pixel] + ties) - down[pixel]);
    }
}
