package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.linalg.Banded;
import dyntomo.linalg.Vectors;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The shadow of an object that has air on both sides in every view.
 *
 * @param air the value of air in each view
 * @param faintest the least value above that of air which counts as the object
 * @param axis roughly, the bin that its centre of mass swings about
 * @param radius how far it reaches from the axis at most, on the screen of {@link ConeViews}
 */
record Shadow(double[] air, double faintest, double axis, double radius) {
    /** The share of the largest value that counts as the object. */
    private static final double FAINT = 0.04;
    /** In a larger share of its rows, the object must not reach an edge. */
    private static final double TOUCHING = 0.03;
    /** The radius has so many pixels to spare. */
    private static final double SPARE = 2.5;

    /** It is empty if the object reaches past the first bin or the last. */
    static Optional<Shadow> of(ConeViews views) {
        List<float[]> pictures = views.thumbnails().pictures();
        int width = views.width();
        List<double[]> edges = pictures.stream()
                .map(picture -> IntStream.range(0, 2 * views.height())
                        .mapToDouble(end -> picture[end / 2 * width + end % 2 * (width - 1)])
                        .toArray())
                .toList();
        double[] air = edges.stream().mapToDouble(Medians::of).toArray();
        double largest = Medians.of(IntStream.range(0, air.length)
                .mapToDouble(view -> Medians.quantile(Vectors.toDoubles(pictures.get(view)), 1) - air[view]));
        double noise = Medians.of(edges.stream().mapToDouble(Medians::scatter));
        double faintest = Math.max(FAINT * largest, Math.min(5 * noise, 4 * FAINT * largest));
        DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
        int covered = 0;
        int touching = 0;
        for (int line = 0; line < air.length * views.height(); line++) {
            float[] picture = pictures.get(line / views.height());
            int start = line % views.height() * width;
            double level = air[line / views.height()];
            IntSummaryStatistics columns = IntStream.range(0, width)
                    .filter(column -> Math.abs(picture[start + column] - level) > faintest)
                    .summaryStatistics();
            if (columns.getCount() > 0) {
                covered++;
                touching += columns.getMin() == 0 || columns.getMax() == width - 1 ? 1 : 0;
                reach.accept(columns.getMin());
                reach.accept(columns.getMax());
            }
        }
        if (covered == 0 || touching > TOUCHING * covered) {
            return Optional.empty();
        }
        double axis = swingsAbout(views, air);
        double radius = Math.max(reach.getMax() - axis, axis - reach.getMin()) + SPARE;
        return Optional.of(
                new Shadow(air, faintest, views.thumbnails().columns().ofDetector(axis), radius * views.pixelWidth()));
    }

    /** The constant of the sine that fits the columns of the views' centres of mass. */
    private static double swingsAbout(ConeViews views, double[] air) {
        Banded sine = new Banded(3, 3);
        sine.addSquare(1e-9, 0, new double[] {1}, views.width() / 2.0);
        sine.addSquare(1e-6, 1, new double[] {1}, 0);
        sine.addSquare(1e-6, 2, new double[] {1}, 0);
        for (int view = 0; view < air.length; view++) {
            float[] picture = views.thumbnails().pictures().get(view);
            double mass = 0;
            double moment = 0;
            for (int pixel = 0; pixel < picture.length; pixel++) {
                double value = Float.isFinite(picture[pixel]) ? picture[pixel] - air[view] : 0;
                mass += value;
                moment += value * (pixel % views.width());
            }
            double angle = views.views().get(view).radians();
            if (mass > 0) {
                sine.addSquare(1, 0, new double[] {1, Math.cos(angle), Math.sin(angle)}, moment / mass);
            }
        }
        return Numbers.clamp(sine.solve()[0], 0, views.width() - 1);
    }
}
