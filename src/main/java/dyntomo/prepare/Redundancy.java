package dyntomo.prepare;

/** Quantities that a cone's views give twice, and that agree only under the right pose of the detector. */
interface Redundancy {
    /** The two values of each quantity in a group. Either is NaN where the detector does not have it. */
    record Twice(float[] here, float[] there) {}

    /**
     * How so many pairs of values differ.
     *
     * @param share their squared differences over their squares, which is about 1 if they are unrelated
     */
    record Mismatch(double share, int count) {
        /** With what chance may have taken off it, when it is the best of many. */
        double atWorst() {
            return share + 6 / Math.sqrt(count);
        }
    }

    ConeViews views();

    /** Quantities in a group are about equally sure, and neighbouring groups may err alike. */
    int groups();

    /** The share of the differences that may err alike in all groups, as from a wrong distance. */
    default double commonError() {
        return 0;
    }

    /** No group is taken to agree better than to this share of the values, which is what the pixels' width allows. */
    double closest();

    /** A group has the same quantities in the same order under every pose. */
    Twice values(int group, Pose pose);

    /** How the values differ in every so many groups. */
    default Mismatch mismatch(Pose pose, int stride) {
        int count = 0;
        double differences = 0;
        double squares = 0;
        for (int group = stride / 2; group < groups(); group += stride) {
            Twice values = values(group, pose);
            for (int index = 0; index < values.here.length; index++) {
                double here = values.here[index];
                double there = values.there[index];
                if (Double.isFinite(here + there)) {
                    differences += (here - there) * (here - there);
                    squares += here * here + there * there;
                    count++;
                }
            }
        }
        return new Mismatch(squares > 0 ? differences / squares : 1, count);
    }
}
