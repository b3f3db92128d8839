package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Leaves out the flats and darks that are not what they are called, judged by their mean levels. */
final class FieldScreening {
    /** A dark is lit if it exceeds the darkest by this share of the beam. */
    private static final double STRAY_LIGHT = 0.03;
    /** A flat was taken without the beam if it has less than this share of it. */
    private static final double WEAKEST_BEAM = 0.25;
    /** No detector's dark level is this share of its flat, unless the views are clearly brighter still. */
    private static final double HIGHEST_DARK = 0.3;
    /** Below this share of the beam, darks come from a detector that counts photons, and may well be zero. */
    private static final double COUNTING_DARK = 1e-3;

    /** No drift of the source makes a whole view so many times as bright as the open beam. */
    private static final double BRIGHTEST_VIEW = 1.2;

    private static final int MOST_LISTED = 8;

    private final Progress progress;

    private FieldScreening(Progress progress) {
        this.progress = progress;
    }

    /** Refuses flats and darks of another size than the views. */
    static void requireFits(Counts counts, Shape shape) {
        counts.pictures().map(Pictures::shape).forEach(field -> {
            if (field.width() != shape.width() || field.slices() != shape.slices()) {
                throw new BadInputException("The flats or darks have " + field.width() + " x " + field.slices()
                        + " pixels, but the projections have " + shape.width() + " x " + shape.slices()
                        + ". Save them from one detector.");
            }
        });
    }

    /** The sound ones. Each that is left out gets a warning. */
    static Counts of(Counts counts, Pictures views, Progress progress) {
        FieldScreening screening = new FieldScreening(progress);
        if (counts.pictures().findAny().isPresent()) {
            return screening.screen(counts, views);
        }
        counts.flat().level().ifPresent(level -> screening.checkLevel(level, views));
        return counts;
    }

    /** A level that is too high cannot be told from a sample that fills the detector. */
    private void checkLevel(double level, Pictures views) {
        double view = brightestView(views);
        if (view > BRIGHTEST_VIEW * level) {
            progress.warn("A view's mean is " + Numbers.text(Numbers.rounded(view))
                    + ", but the file says that the open "
                    + "beam has only " + Numbers.text(level) + ", so all values are too low. Correct that level in the "
                    + "file.");
        }
    }

    private double brightestView(Pictures views) {
        int[] all = views.indices().toArray();
        return most(levels(
                views.only(index -> index == all[0] || index == all[all.length / 2] || index == all[all.length - 1])));
    }

    private Counts screen(Counts counts, Pictures views) {
        Map<Integer, Double> flats = levels(counts.flat().pictures());
        Map<Integer, Double> darks = levels(counts.dark().pictures());
        double view = brightestView(views);
        double brightest =
                Math.max(Math.max(view, most(flats)), counts.flat().level().orElse(0));

        boolean zeroIsSound = darks.size() > 1
                && counts.dark().level().orElse(0) == 0
                && darks.values().stream()
                        .allMatch(level -> !(level > COUNTING_DARK * brightest) || isLit(level, view, brightest));
        DoublePredicate emptyDark = level -> Double.isNaN(level) || (level == 0 && !zeroIsSound);
        double darkest = darks.values().stream()
                .filter(level -> !emptyDark.test(level))
                .min(Double::compare)
                .orElse(0.0);
        DoublePredicate lit = level -> isLit(level, view, brightest)
                || (brightest > darkest && level - darkest > STRAY_LIGHT * (brightest - darkest));
        Counts.Field dark =
                without(counts.dark(), darks, "darks", emptyDark, lit, "as bright as if the shutter had been open");

        double floor = dark.pictures().isPresent() ? darkest : dark.level().orElse(0);
        Counts.Field flat = without(
                counts.flat(),
                flats,
                "flats",
                level -> Double.isNaN(level) || level == 0,
                level -> level - floor < WEAKEST_BEAM * (brightest - floor),
                "as dark as if the beam had been off");
        return new Counts(flat, dark, counts.moments());
    }

    private static boolean isLit(double dark, double view, double brightest) {
        return dark > HIGHEST_DARK * brightest && view - dark <= STRAY_LIGHT * (brightest - dark);
    }

    private Counts.Field without(
            Counts.Field field,
            Map<Integer, Double> levels,
            String name,
            DoublePredicate empty,
            DoublePredicate wrong,
            String wrongness) {
        Set<Integer> sound = new HashSet<>();
        Map<String, List<String>> faults = new LinkedHashMap<>();
        int number = 0;
        for (Map.Entry<Integer, Double> picture : levels.entrySet()) {
            number++;
            double level = picture.getValue();
            if (empty.test(level) || wrong.test(level)) {
                faults.computeIfAbsent(empty.test(level) ? "empty" : wrongness, fault -> new ArrayList<>())
                        .add(Integer.toString(number));
            } else {
                sound.add(picture.getKey());
            }
        }
        String instead = sound.isEmpty() && field.level().isPresent()
                ? " The level that the file states, "
                        + Numbers.text(field.level().getAsDouble()) + ", is used."
                : "";
        faults.forEach((fault, numbers) -> progress.warn(numbers.size() + " of " + levels.size() + " " + name
                + (numbers.size() == 1 ? " is " : " are ") + fault + ", and left out: number "
                + Request.listing(numbers, MOST_LISTED) + "." + instead));
        return field.only(sound::contains);
    }

    /** The mean of each picture's finite values, by its index. */
    private Map<Integer, Double> levels(Optional<Pictures> pictures) {
        Map<Integer, Double> levels = new TreeMap<>();
        pictures.ifPresent(all -> all.forEach(
                (values, index) -> levels.put(
                        index,
                        IntStream.range(0, values.length)
                                .mapToDouble(pixel -> values[pixel])
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN)),
                progress));
        return levels;
    }

    private static double most(Map<Integer, Double> levels) {
        return levels.values().stream().filter(Double::isFinite).reduce(0.0, Math::max);
    }
}
