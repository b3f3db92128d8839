package dyntomo.reconstruct;

/** How much time is spent for quality. */
public enum Effort {
    /** Weights are searched coarsely, on fewer frames. */
    FAST(0.5, 3, 2),
    NORMAL(1, 1, 4),
    /** Weights are searched twice, on more frames, and every solve goes further. */
    BEST(2, 0.4, 7);

    private final double share;
    private final double slack;
    private final int motionRounds;

    Effort(double share, double slack, int motionRounds) {
        this.share = share;
        this.slack = slack;
        this.motionRounds = motionRounds;
    }

    /** The frames that weights are tried on. */
    int excerptFrames(int pixels, int views) {
        double wanted = share * Math.max(24, 60.0 / views);
        return (int) Math.ceil(Math.min(wanted, Math.max(6, share * 800_000 / pixels)));
    }

    /** For a solve whose images only lead to a choice or to a motion. */
    double roughTolerance() {
        return 0.004 * slack;
    }

    double finalTolerance() {
        return 0.001 * slack;
    }

    /** The most iterations of frames that start from a coarser grid. */
    int mostForEdges() {
        return (int) (135 * share);
    }

    /** How often the motion is estimated again. */
    int motionRounds() {
        return motionRounds;
    }
}
