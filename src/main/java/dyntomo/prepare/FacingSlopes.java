package dyntomo.prepare;

import dyntomo.prepare.ConeViews.Screen;
import dyntomo.prepare.ConeViews.Spot;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A ray and the one that meets it from the other side, in the same upright plane. Level with the source they are one
 * line. Above and below it they cross in the middle of the object, and agree less well. Their slopes along the row are
 * compared, which know nothing of a view's level. The object may be wider than the detector.
 */
final class FacingSlopes implements Redundancy {
    /** Views further apart than this, in radians, are not interpolated. */
    static final double WIDEST_GAP = Math.toRadians(31);
    /** The blur has bent the values within so many pixels of the edge. */
    private static final double MARGIN = 1.5;

    private final ConeViews views;
    /** For each distance from the axis, the views on the right and what faces them on the left. */
    private final Facing[][] facing;

    /** The value that faces a view lies a share of the way from one view to another. */
    private record Facing(int view, int before, int after, float share) {}

    private FacingSlopes(ConeViews views, Facing[][] facing) {
        this.views = views;
        this.facing = facing;
    }

    /** Of up to so many views at each distance from the axis. It is empty if no rays face each other. */
    static Optional<Redundancy> of(ConeViews views, int most) {
        ViewCircle circle = views.circle(WIDEST_GAP);
        Facing[][] facing = new Facing[distances(views)][];
        Arrays.setAll(facing, index -> {
            double turn = Math.PI - 2 * Math.atan(x(views, index + 0.5) / views.distance());
            int[] places = IntStream.range(0, circle.size())
                    .filter(place -> circle.pairAt(circle.angle(place) + turn) >= 0)
                    .toArray();
            return Arrays.stream(Bands.spread(places.length, most))
                    .mapToObj(chosen -> {
                        double angle = circle.angle(places[chosen]) + turn;
                        int pair = circle.pairAt(angle);
                        return new Facing(circle.view(places[chosen]), circle.view(pair), circle.view(pair + 1), (float)
                                circle.share(pair, angle));
                    })
                    .toArray(Facing[]::new);
        });
        return Arrays.stream(facing).anyMatch(pairs -> pairs.length > 0)
                ? Optional.of(new FacingSlopes(views, facing))
                : Optional.empty();
    }

    /** The mean over a whole turn is the view of a body of revolution, so it faces itself exactly, in every row. */
    static Optional<Redundancy> ofMean(ConeViews views) {
        ViewCircle circle = views.circle(WIDEST_GAP);
        Facing[][] itself = new Facing[distances(views)][];
        Arrays.fill(itself, new Facing[] {new Facing(0, 0, 0, 0)});
        return circle.isClosed()
                ? Optional.of(new FacingSlopes(views.with(views.thumbnails().mean(circle)), itself))
                : Optional.empty();
    }

    @Override
    public ConeViews views() {
        return views;
    }

    /** Each is a row of the screen. */
    @Override
    public int groups() {
        return (int) (views.height() / ConeViews.SPACING);
    }

    @Override
    public double closest() {
        return 0.05;
    }

    @Override
    public Twice values(int group, Pose pose) {
        Screen screen = views.screen(pose);
        double z = views.z((group + 0.5) * ConeViews.SPACING - 0.5);
        float[] here =
                new float[Arrays.stream(facing).mapToInt(pairs -> pairs.length).sum()];
        float[] there = new float[here.length];
        Arrays.fill(here, Float.NaN);
        int next = 0;
        for (int index = 0; index < facing.length; next += facing[index].length, index++) {
            Spot inner = screen.spot(x(views, index), z);
            Spot outer = screen.spot(x(views, index + 1), z);
            Spot otherInner = screen.spot(-x(views, index), z);
            Spot otherOuter = screen.spot(-x(views, index + 1), z);
            if (!views.holds(outer, MARGIN) || !views.holds(otherOuter, MARGIN)) {
                continue;
            }
            for (int pair = 0; pair < facing[index].length; pair++) {
                Facing ends = facing[index][pair];
                float before = views.at(ends.before, otherOuter) - views.at(ends.before, otherInner);
                float after = views.at(ends.after, otherOuter) - views.at(ends.after, otherInner);
                here[next + pair] = views.at(ends.view, outer) - views.at(ends.view, inner);
                there[next + pair] = before + ends.share * (after - before);
            }
        }
        return new Twice(here, there);
    }

    private static int distances(ConeViews views) {
        return (int) (views.width() / ConeViews.SPACING / 2);
    }

    private static double x(ConeViews views, double index) {
        return index * ConeViews.SPACING * views.pixelWidth();
    }
}
