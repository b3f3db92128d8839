package dyntomo.measure;

import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How well the labelled pixels of two images agree, whatever their labels: D = 2 |A and B| / (|A| + |B|), after
 * L. Dice, "Measures of the amount of ecologic association between species" (1945).
 * It is NaN where neither has a label.
 *
 * @param planes D of each plane
 * @param dice D of the whole
 */
public record Overlap(List<Double> planes, double dice) {
    /** For images of one size. There is none unless both hold only whole numbers from 0 up, as label images do. */
    public static Optional<Overlap> of(Hyperstack image, Hyperstack reference, Progress progress) {
        List<Double> planes = new ArrayList<>();
        double allShared = 0;
        double allLabelled = 0;
        for (int index = 0; index < image.shape().planes(); index++) {
            progress.update("Comparing labels", (double) index / image.shape().planes());
            float[] ours = image.plane(index);
            float[] theirs = reference.plane(index);
            double shared = 0;
            double labelled = 0;
            for (int i = 0; i < ours.length; i++) {
                if (!isLabel(ours[i]) || !isLabel(theirs[i])) {
                    return Optional.empty();
                }
                shared += Math.signum(Math.min(ours[i], theirs[i]));
                labelled += Math.signum(ours[i]) + Math.signum(theirs[i]);
            }
            planes.add(2 * shared / labelled);
            allShared += shared;
            allLabelled += labelled;
        }
        return Optional.of(new Overlap(List.copyOf(planes), 2 * allShared / allLabelled));
    }

    /** Adds D and its square to a table with a row for each plane. */
    public Table addedTo(Table figures) {
        double[] values = planes.stream().mapToDouble(Double::doubleValue).toArray();
        return figures.with("dice", values)
                .with(
                        "dice_squared",
                        Arrays.stream(values).map(value -> value * value).toArray());
    }

    private static boolean isLabel(float value) {
        return value >= 0 && value % 1 == 0;
    }
}
