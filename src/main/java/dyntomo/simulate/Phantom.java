package dyntomo.simulate;

/** The built-in objects. Each lies in the square from -1 to 1, with y up, and has values from 0 to about 1. */
public enum Phantom {
    /** Squares that bounce off the walls. */
    BLOCKS,
    /** A breathing body with a beating heart. */
    HEART,
    /** A textured disc that turns. */
    TURNING,
    /** Bubbles that grow and rise in a dough. */
    GROWING,
    /** A disc with holes and inserts, at rest. */
    STILL,
    /** A {@link SawLog}, whose sequence runs along Z. */
    LOG,
    /** A {@link TubePhantom}, along Z. It alone is projected analytically. */
    TUBES;

    /** Of each block: its start, its step in a frame, half its side, and its value. */
    private static final double[][] BLOCK_PATHS = {
        {-0.5, 0.45, 0.031, -0.012, 0.16, 1.0},
        {0.4, 0.3, -0.017, 0.026, 0.11, 0.7},
        {0.1, -0.5, 0.022, 0.019, 0.2, 0.45}
    };

    /** The object. Only a log depends on the size, the length of the sequence and the seed. */
    public Specimen specimen(int size, int steps, long seed) {
        return switch (this) {
            case BLOCKS -> Phantom::blocks;
            case HEART -> Phantom::heart;
            case TURNING -> Phantom::turning;
            case GROWING -> Phantom::growing;
            case STILL -> (x, y, frame) -> still(x, y);
            case LOG -> new SawLog(size, steps, seed);
            case TUBES -> throw new IllegalArgumentException("TubePhantom draws and scans tubes.");
        };
    }

    private static double blocks(double x, double y, int frame) {
        double sum = 0;
        for (double[] path : BLOCK_PATHS) {
            double wall = 0.85 - path[4];
            double across = x - bounce(path[0] + path[2] * frame, wall);
            double up = y - bounce(path[1] + path[3] * frame, wall);
            sum += Math.max(Math.abs(across), Math.abs(up)) < path[4] ? path[5] : 0;
        }
        return sum;
    }

    private static double bounce(double position, double wall) {
        double phase = (position + wall) / (4 * wall);
        return wall * (1 - 4 * Math.abs(phase - Math.floor(phase) - 0.5));
    }

    private static double heart(double x, double y, int frame) {
        double height = (y + 0.6) / (1 + 0.06 * Math.sin(2 * Math.PI * frame / 19)) - 0.6;
        double beat = 1 + 0.2 * Math.sin(2 * Math.PI * frame / 7.5);
        if (inside(x - 0.08, height - 0.1, 0.2 * beat, 0.17 * beat)) {
            return inside(x - 0.1, height - 0.1, 0.11 * beat * beat, 0.08 * beat * beat) ? 0.85 : 0.6;
        }
        if (inside(x, height + 0.42, 0.1, 0.1)) {
            return 1;
        }
        if (inside(Math.abs(x) - 0.42, height, 0.26, 0.4)) {
            return inside(x + 0.45, height - 0.12, 0.05, 0.05) ? 0.55 : 0.12;
        }
        return inside(x, height, 0.85, 0.6) ? 0.45 : 0;
    }

    private static double turning(double x, double y, int frame) {
        if (!inside(x, y, 0.8, 0.8)) {
            return 0;
        }
        double turn = Math.toRadians(2.5 * frame);
        double across = x * Math.cos(turn) + y * Math.sin(turn);
        double up = y * Math.cos(turn) - x * Math.sin(turn);
        double texture = Math.sin(9 * across + 2 * Math.sin(5 * up)) * Math.cos(7 * up - 3 * across);
        return inside(across - 0.4, up, 0.16, 0.08) ? 1 : 0.5 + 0.25 * texture;
    }

    private static double growing(double x, double y, int frame) {
        double age = 1 - Math.exp(-frame / 20.0);
        double height = (y + 0.7) / (0.8 + 0.3 * age) - 0.7;
        for (int bubble = 0; bubble < 7; bubble++) {
            double distance = 0.2 * Math.sqrt(bubble + 0.3);
            double radius = (0.03 + 0.012 * (bubble * 3 % 7)) * (0.5 + 1.3 * age);
            if (inside(
                    x - distance * Math.cos(2.4 * bubble),
                    height - distance * Math.sin(2.4 * bubble),
                    radius,
                    radius)) {
                return 0.05;
            }
        }
        return inside(x, height, 0.8, 0.72) ? 0.8 : 0;
    }

    private static double still(double x, double y) {
        if (Math.abs(x + 0.3) < 0.2 && Math.abs(y - 0.25) < 0.1) {
            return 1;
        }
        if (inside(x - 0.35, y - 0.2, 0.12, 0.25) || inside(x + 0.1, y + 0.4, 0.07, 0.07)) {
            return 0;
        }
        return inside(x, y, 0.8, 0.8)
                ? 0.5 + 0.3 * Math.exp(-((x - 0.25) * (x - 0.25) + (y + 0.35) * (y + 0.35)) / 0.03)
                : 0;
    }

    private static boolean inside(double x, double y, double halfWidth, double halfHeight) {
        return x * x / (halfWidth * halfWidth) + y * y / (halfHeight * halfHeight) < 1;
    }
}
