package dyntomo.prepare;

import dyntomo.base.Threads;
import dyntomo.prepare.Redundancy.Mismatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a cone's views say of its pose under one sense of rotation. The search owes nothing to the stored axis.
 *
 * @param facing by {@link FacingSlopes}, if any rays face each other
 * @param planes by {@link SharedPlanes}, if the object fits on the detector
 */
record ConeFit(ConeViews views, Optional<Witness> facing, Optional<Witness> planes) {
    private static final int SEARCHED_VIEWS = 16;
    private static final int SEARCHED_ROWS = 10;
    private static final int FITTED_VIEWS = 60;
    /** The search tries rolls of so many degrees each way, and the stored one with either sign. */
    private static final double TRIED_ROLL = 5;
    /** An axis has at least so many pixels on each side. */
    private static final int LEAST_OVERLAP = 5;

    /** A sense of rotation is clearly better if it leaves less than this share of the squared differences. */
    private static final double CLEARLY_BETTER = 0.5;
    /** This share is enough if the groups agree on it, and no error is common to them. */
    private static final double BETTER = 0.9;

    /** A redundancy with its best pose, and what is left there. */
    record Witness(Redundancy redundancy, PoseFit fit, Mismatch left) {
        static Witness of(Redundancy redundancy, Pose start) {
            PoseFit fit = PoseFit.of(redundancy, start, true);
            return new Witness(redundancy, fit, redundancy.mismatch(fit.pose(), 1));
        }

        /** Whether its values agree better than noise would. */
        boolean speaks() {
            return left.atWorst() < 1;
        }

        /** The other is also tried in this pose, so that a search which went astray does not count against it. */
        private boolean isClearlyBetter(Witness other) {
            double share = left.share()
                    / Math.min(
                            other.left.share(),
                            other.redundancy.mismatch(fit.pose(), 1).share());
            boolean throughout = redundancy.commonError() == 0 && share < BETTER && fit.isClearlyBetter(other.fit);
            return speaks() && (share < CLEARLY_BETTER || throughout);
        }
    }

    /** Takes small views that are not blurred yet. */
    static ConeFit of(ConeViews sharp) {
        ConeViews views = sharp.with(sharp.thumbnails().blurred(OppositeRays.BLUR));
        Optional<Witness> facing = FacingSlopes.of(views, SEARCHED_VIEWS)
                .map(ConeFit::searched)
                .flatMap(start -> FacingSlopes.of(views, FITTED_VIEWS).map(slopes -> Witness.of(slopes, start)));
        Optional<Witness> planes = Shadow.of(views)
                .flatMap(shadow -> SharedPlanes.of(sharp.with(sharp.thumbnails().blurred(SharedPlanes.BLUR)), shadow)
                        .map(shared -> Witness.of(shared, start(shared, shadow, facing))));
        return new ConeFit(views, facing, planes);
    }

    /** All that speak, with the facing rays fitted again on finer views. */
    List<Witness> witnesses(ConeViews fine) {
        List<Witness> all = new ArrayList<>();
        facing.ifPresent(rough -> {
            Witness sharp = fine.width() == views.width() && fine.height() == views.height()
                    ? rough
                    : FacingSlopes.of(fine, FITTED_VIEWS)
                            .map(slopes -> Witness.of(slopes, rough.fit.pose()))
                            .orElse(rough);
            all.add(sharp);
            FacingSlopes.ofMean(fine).ifPresent(mean -> all.add(Witness.of(mean, sharp.fit.pose())));
        });
        planes.ifPresent(all::add);
        return all.stream().filter(Witness::speaks).toList();
    }

    /** Whether some redundancy agrees clearly better here than under the other sense, and none clearly worse. */
    boolean beats(ConeFit other) {
        return isClearlyBetter(other) && !other.isClearlyBetter(this);
    }

    private boolean isClearlyBetter(ConeFit other) {
        return isClearlyBetter(facing, other.facing) || isClearlyBetter(planes, other.planes);
    }

    private static boolean isClearlyBetter(Optional<Witness> own, Optional<Witness> other) {
        return own.isPresent() && other.isPresent() && own.get().isClearlyBetter(other.get());
    }

    private static Pose start(Redundancy planes, Shadow shadow, Optional<Witness> facing) {
        return facing.filter(Witness::speaks)
                .map(witness -> witness.fit.pose())
                .orElseGet(() -> best(planes, DoubleStream.of(shadow.axis()), 1));
    }

    private static Pose searched(Redundancy slopes) {
        Thumbnails.Scale columns = slopes.views().thumbnails().columns();
        return best(
                slopes,
                IntStream.range(LEAST_OVERLAP, columns.count() - LEAST_OVERLAP).mapToDouble(columns::ofDetector),
                Math.max(1, slopes.groups() / SEARCHED_ROWS));
    }

    private static Pose best(Redundancy redundancy, DoubleStream axes, int stride) {
        double stored = redundancy.views().geometry().alignment().roll();
        double[] rolls = DoubleStream.of(0, TRIED_ROLL, -TRIED_ROLL, stored, -stored)
                .filter(roll -> roll == 0 || Math.abs(roll) > TRIED_ROLL / 2)
                .map(roll -> roll + 0.0)
                .distinct()
                .toArray();
        List<Pose> poses = axes.boxed()
                .flatMap(axis -> Arrays.stream(rolls).mapToObj(roll -> new Pose(axis, roll)))
                .toList();
        List<Double> costs = Threads.map(
                poses.size(),
                pose -> redundancy.mismatch(poses.get(pose), stride).atWorst());
        return poses.get(costs.indexOf(Collections.min(costs)));
    }
}
