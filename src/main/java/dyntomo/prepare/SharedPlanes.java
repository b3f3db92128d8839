package dyntomo.prepare;

import dyntomo.prepare.ConeViews.Screen;
import dyntomo.prepare.ConeViews.Spot;
import dyntomo.raster.Blur;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A plane through the sources of two views is seen by both. Each gives the plane's integral of the object over the
 * distance from the line between the sources, after J. Lesaint, S. Rit, R. Clackdoyle and L. Desbat, "Calibration for
 * circular cone-beam CT based on consistency conditions" (2017). That is exact for any two views of one moment, at any
 * height, if the object is not wider than the detector.
 */
final class SharedPlanes implements Redundancy {
    /** It is slight, as it reaches further into an object that is further from the source. */
    static final Blur BLUR = new Blur(0.7);

    private static final int MOST_VIEWS = 16;
    /** The line between two sources passes so many times the object's radius from the axis. */
    private static final double CLEARANCE = 1.15;
    /** Sources that are fewer radians apart say next to nothing. */
    private static final double NEAREST = Math.toRadians(20);

    private final ConeViews views;
    private final Shadow shadow;
    private final List<Pair> pairs;

    /** The second view lies anticlockwise of the first, by twice so many radians. */
    private record Pair(int first, int second, double half) {}

    private SharedPlanes(ConeViews views, Shadow shadow, List<Pair> pairs) {
        this.views = views;
        this.shadow = shadow;
        this.pairs = pairs;
    }

    /** Pairs each of some views with the farthest that it can have, and with one half as far. */
    static Optional<Redundancy> of(ConeViews views, Shadow shadow) {
        List<ChosenView> all = views.views();
        double farthest = 2 * Math.atan(views.distance() / (CLEARANCE * shadow.radius()));
        List<Pair> pairs = new ArrayList<>();
        for (int view : Bands.spread(all.size(), MOST_VIEWS)) {
            List<Pair> partners = IntStream.range(0, all.size())
                    .filter(other -> all.get(other).moment() == all.get(view).moment())
                    .mapToObj(other -> {
                        double turn = Math.IEEEremainder(
                                all.get(other).radians() - all.get(view).radians(), 2 * Math.PI);
                        return turn > 0 ? new Pair(view, other, turn / 2) : new Pair(other, view, -turn / 2);
                    })
                    .filter(pair -> 2 * pair.half > NEAREST && 2 * pair.half < farthest)
                    .sorted(Comparator.comparingDouble(pair -> -pair.half))
                    .toList();
            IntStream.of(0, 1, partners.size() / 2)
                    .filter(index -> index < partners.size())
                    .mapToObj(partners::get)
                    .filter(pair -> !pairs.contains(pair))
                    .forEach(pairs::add);
        }
        return pairs.isEmpty() ? Optional.empty() : Optional.of(new SharedPlanes(views, shadow, pairs));
    }

    @Override
    public ConeViews views() {
        return views;
    }

    /** Each is a pair of views. */
    @Override
    public int groups() {
        return pairs.size();
    }

    @Override
    public double closest() {
        return 1e-3;
    }

    /** Sums over whole planes hold little noise, so what is left between them is largely a fault of the model. */
    @Override
    public double commonError() {
        return 0.3;
    }

    @Override
    public Twice values(int group, Pose pose) {
        Pair pair = pairs.get(group);
        Screen screen = views.screen(pose);
        return new Twice(integrals(screen, pair.first, pair.half), integrals(screen, pair.second, -pair.half));
    }

    /** One for each plane, which meets the axis at the height of a row. */
    private float[] integrals(Screen screen, int view, double half) {
        double distance = views.distance();
        double step = ConeViews.SPACING / 2 * views.pixelWidth();
        int reach = (int) (shadow.radius() / step);
        double narrowing = Math.tan(half) / distance;
        float[] integrals = new float[(int) (views.height() / ConeViews.SPACING)];
        for (int plane = 0; plane < integrals.length; plane++) {
            double height = views.z((plane + 0.5) * ConeViews.SPACING - 0.5);
            double sum = 0;
            for (int index = -reach; index <= reach; index++) {
                // The planes meet where the other source appears, so z = w h, with w = 1 - x tan(half) / distance.
                double x = index * step;
                double opening = 1 - x * narrowing;
                double z = opening * height;
                Spot spot = screen.spot(x, z);
                double value = views.at(view, spot) - shadow.air()[view];
                // The integral is that of g / (w L) dx, where L is the ray's length up to the screen.
                sum += views.holds(spot, 0)
                        ? value * distance / (opening * Math.sqrt(x * x + distance * distance + z * z))
                        : value < shadow.faintest() ? 0 : Double.NaN;
            }
            integrals[plane] = (float) (sum / (2 * reach + 1));
        }
        return integrals;
    }
}
