package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.prepare.Redundancy.Twice;
import java.util.Arrays;
import java.util.List;

/**
 * The pose under which a {@link Redundancy} agrees best, by Newton's method. Each group counts by how well it agrees.
 * The doubts are standard errors by the jackknife, which leaves out one run of groups at a time.
 *
 * @param axisDoubt in bins, and infinite if the views do not tell
 * @param rollDoubt in degrees, likewise
 * @param misfits each group's mean squared difference
 * @param shares how much of the answer rests on each group
 */
record PoseFit(Pose pose, double axisDoubt, double rollDoubt, double[] misfits, double[] shares) {
    private static final int MOST_STEPS = 12;
    private static final int RUNS = 8;
    /** In probes, each of which moves the thumbnails by half a pixel. */
    private static final double LONGEST_STEP = 4;

    private static final double SETTLED = 0.02;

    /** A fit is clearly better if the logarithm of its misfit is lower by this, and by its standard error on top. */
    private static final double CLEAR_GAIN = 0.15;
    /** The steps of axis and roll at which the cost is probed. */
    private static final int[][] PROBES = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}};

    /** A cost about a pose, to the second order: its slopes and curvatures along the axis and the roll. */
    private record Bowl(double byAxis, double byRoll, double axisAxis, double axisRoll, double rollRoll) {
        static final Bowl FLAT = new Bowl(0, 0, 0, 0, 0);

        static Bowl through(double[] costs) {
            double axisAxis = costs[1] + costs[2] - 2 * costs[0];
            double rollRoll = costs[3] + costs[4] - 2 * costs[0];
            return new Bowl(
                    (costs[1] - costs[2]) / 2,
                    (costs[3] - costs[4]) / 2,
                    axisAxis,
                    (costs[5] + costs[6] - 2 * costs[0] - axisAxis - rollRoll) / 2,
                    rollRoll);
        }

        Bowl plus(double weight, Bowl other) {
            return new Bowl(
                    byAxis + weight * other.byAxis,
                    byRoll + weight * other.byRoll,
                    axisAxis + weight * other.axisAxis,
                    axisRoll + weight * other.axisRoll,
                    rollRoll + weight * other.rollRoll);
        }

        /** The way to the bottom. It is infinite downhill where there is none. */
        double[] bottom(boolean rolls) {
            double determinant = axisAxis * rollRoll - axisRoll * axisRoll;
            if (rolls && axisAxis > 0 && determinant > 0) {
                return new double[] {
                    (axisRoll * byRoll - rollRoll * byAxis) / determinant,
                    (axisRoll * byAxis - axisAxis * byRoll) / determinant
                };
            }
            return new double[] {
                axisAxis > 0 ? -byAxis / axisAxis : Math.copySign(Double.POSITIVE_INFINITY, -byAxis),
                rolls ? Math.copySign(Double.POSITIVE_INFINITY, -byRoll) : 0
            };
        }

        /** How far from the bottom the axis and the roll can each lie before the cost has risen by so much. */
        double[] rise(double cost, boolean rolls) {
            double determinant = axisAxis * rollRoll - axisRoll * axisRoll;
            double[] curvatures = rolls
                    ? new double[] {determinant / Math.abs(rollRoll), determinant / Math.abs(axisAxis)}
                    : new double[] {axisAxis, Double.POSITIVE_INFINITY};
            return Vectors.map(curvatures, bend -> bend > 0 ? Math.sqrt(2 * cost / bend) : Double.POSITIVE_INFINITY);
        }
    }

    /** One group's sums of squared differences at the probes, over the quantities that all of those have. */
    private record Probed(double[] costs, double squares, int count) {}

    /** Starts within a few pixels of the answer. Unless it rolls, the roll is kept. */
    static PoseFit of(Redundancy redundancy, Pose start, boolean rolls) {
        ConeViews views = redundancy.views();
        double bins = views.thumbnails().columns().step() / 2.0;
        double rows = views.thumbnails().rows().step() / 2.0;
        double aspect =
                views.geometry().rowPitch() / views.geometry().detector().pitch();
        double degrees = Math.toDegrees(2
                * Math.min(
                        bins / aspect / views.rows(),
                        rows * aspect / views.geometry().detector().bins()));
        Pose pose = start;
        for (int step = 1; ; step++) {
            Pose here = pose;
            List<Probed> groups =
                    Threads.map(redundancy.groups(), group -> probed(redundancy, group, here, bins, degrees));
            int count = groups.stream().mapToInt(Probed::count).sum();
            double floor = Math.pow(redundancy.closest(), 2)
                    * groups.stream().mapToDouble(Probed::squares).sum()
                    / Math.max(1, count);
            double[] misfits = groups.stream()
                    .mapToDouble(group -> group.costs[0] / Math.max(1, group.count) + floor + Double.MIN_NORMAL)
                    .toArray();
            Bowl[] bowls = new Bowl[misfits.length];
            Arrays.setAll(bowls, group -> Bowl.FLAT.plus(1 / misfits[group], Bowl.through(groups.get(group).costs)));
            double[] way = sum(bowls).bottom(rolls);
            double length = Math.max(Math.abs(way[0]), Math.abs(way[1]));
            pose = pose.moved(bins * limited(way[0]), degrees * limited(way[1]));
            if (length < SETTLED || step == MOST_STEPS) {
                double[] shares = shares(bowls);
                double[] doubts = doubts(bowls, shares, rolls);
                double[] common = sum(bowls).rise(count * Math.pow(redundancy.commonError(), 2), rolls);
                Arrays.setAll(doubts, key -> Math.max(Math.max(doubts[key], common[key]), Math.abs(way[key])));
                return new PoseFit(pose, bins * doubts[0], degrees * doubts[1], misfits, shares);
            }
        }
    }

    /** Compares the logarithms of the groups' misfits, by their shares. */
    boolean isClearlyBetter(PoseFit other) {
        if (misfits.length != other.misfits.length) {
            return false;
        }
        double[] gains = new double[misfits.length];
        double[] weights = new double[misfits.length];
        Arrays.setAll(gains, group -> Math.log(other.misfits[group] / misfits[group]));
        Arrays.setAll(weights, group -> (shares[group] + other.shares[group]) / 2);
        double mean = Vectors.dot(weights, gains);
        double[] errors = Vectors.times(weights, Vectors.map(gains, gain -> gain - mean));
        return mean > CLEAR_GAIN + Math.sqrt(Vectors.dot(errors, errors));
    }

    private static double limited(double step) {
        return Numbers.clamp(step, -LONGEST_STEP, LONGEST_STEP);
    }

    private static Probed probed(Redundancy redundancy, int group, Pose pose, double bins, double degrees) {
        Twice[] probes = Arrays.stream(PROBES)
                .map(probe -> redundancy.values(group, pose.moved(probe[0] * bins, probe[1] * degrees)))
                .toArray(Twice[]::new);
        double[] costs = new double[probes.length];
        double squares = 0;
        int count = 0;
        for (int index = 0; index < probes[0].here().length; index++) {
            float all = 0;
            for (Twice probe : probes) {
                all += probe.here()[index] + probe.there()[index];
            }
            if (Float.isFinite(all)) {
                for (int probe = 0; probe < probes.length; probe++) {
                    double difference =
                            probes[probe].here()[index] - probes[probe].there()[index];
                    costs[probe] += difference * difference;
                }
                squares += probes[0].here()[index] * probes[0].here()[index];
                count++;
            }
        }
        return new Probed(costs, squares, count);
    }

    private static Bowl sum(Bowl[] bowls) {
        return Arrays.stream(bowls).reduce(Bowl.FLAT, (sum, bowl) -> sum.plus(1, bowl));
    }

    private static double[] shares(Bowl[] bowls) {
        double[] curvatures = Arrays.stream(bowls)
                .mapToDouble(bowl -> Math.max(0, bowl.axisAxis + bowl.rollRoll))
                .toArray();
        return Vectors.scaled(1 / (Arrays.stream(curvatures).sum() + Double.MIN_NORMAL), curvatures);
    }

    /** The runs have about equal shares. A run that the answer cannot do without makes the doubt infinite. */
    private static double[] doubts(Bowl[] bowls, double[] shares, boolean rolls) {
        Bowl[] runs = new Bowl[RUNS];
        Arrays.fill(runs, Bowl.FLAT);
        double before = 0;
        for (int group = 0; group < bowls.length; before += shares[group], group++) {
            int run = Math.min(RUNS - 1, (int) (RUNS * (before + shares[group] / 2)));
            runs[run] = runs[run].plus(1, bowls[group]);
        }
        Bowl all = sum(runs);
        double[] way = all.bottom(rolls);
        double[] squares = new double[2];
        for (Bowl run : runs) {
            double[] change = Vectors.minus(all.plus(-1, run).bottom(rolls), way);
            Vectors.addScaled(1, Vectors.times(change, change), squares, 2);
        }
        return Vectors.map(squares, sum -> Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum));
    }
}
