package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.io.Folders;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The order of a series of files, and the angles in their names.
 *
 * @param place which number of the names orders them, from 1; 0 is the whole name
 * @param angles for each file in that order, the one number that can be its angle
 * @param likely whether those numbers look like the angles of a scan
 */
record NameOrder(List<Path> files, int place, Optional<double[]> angles, boolean likely) {
    private static final double MOST_DEGREES = 36_000;

    static NameOrder of(Series series, Request request) {
        List<double[]> numbers =
                IntStream.range(0, series.places()).mapToObj(series::numbers).toList();
        List<Integer> changing = IntStream.range(0, numbers.size())
                .filter(place -> distinct(numbers.get(place)) > 1)
                .boxed()
                .toList();
        Integer given = request.options().orderBy();
        Require.within("order_by", given, 0, series.places());
        int place = given != null ? given - 1 : choose(series, numbers, changing, request);
        int[] order = place < 0 ? IntStream.range(0, series.size()).toArray() : ranking(numbers.get(place));
        UnaryOperator<double[]> sorted =
                values -> Arrays.stream(order).mapToDouble(file -> values[file]).toArray();
        List<Path> files = Arrays.stream(order).mapToObj(series.paths()::get).toList();
        if (place >= 0) {
            warnOfGap(sorted.apply(numbers.get(place)), files, request);
        }
        List<double[]> others = changing.stream()
                .filter(other -> other != place || changing.size() == 1)
                .map(other -> sorted.apply(numbers.get(other)))
                .filter(values -> Arrays.stream(values).allMatch(value -> Math.abs(value) <= MOST_DEGREES))
                .toList();
        Optional<double[]> angles = others.size() == 1 ? Optional.of(others.get(0)) : Optional.empty();
        return new NameOrder(
                files,
                place + 1,
                angles,
                place >= 0
                        && angles.filter(values -> isTurn(values, changing.size() == 1))
                                .isPresent());
    }

    /** A name's only changing number, or of several, the one that counts up by one. */
    private static int choose(Series series, List<double[]> numbers, List<Integer> changing, Request request) {
        if (changing.size() < 2) {
            return changing.isEmpty() ? -1 : changing.get(0);
        }
        List<Integer> counting = changing.stream()
                .filter(place -> distinct(numbers.get(place)) == series.size() && isRange(numbers.get(place)))
                .toList();
        String example = BadInputException.quote(Folders.name(series.paths().get(0)));
        if (!counting.isEmpty()) {
            int last = counting.get(counting.size() - 1);
            if (!agree(numbers, counting, last)) {
                request.progress()
                        .warn("Several numbers count up by one in names such as " + example + ". The last of them "
                                + "orders the files. If another should, give order_by.");
            }
            return last;
        }
        int last = changing.get(changing.size() - 1);
        if (distinct(numbers.get(last)) == series.size() && agree(numbers, changing, last)) {
            return last;
        }
        if (isNested(series, numbers, changing)) {
            return -1;
        }
        throw new BadInputException("The order of the files is unclear: several numbers change in names such as "
                + example + ", and none counts up by one. Give order_by, from 1 to " + series.places()
                + ", for the number that orders them, or 0 for the whole name.");
    }

    /** Whether the numbers are wheels of one counter: a frame and its view, or a date and a time. */
    private static boolean isNested(Series series, List<double[]> numbers, List<Integer> changing) {
        boolean counters = changing.stream().allMatch(place -> isRange(numbers.get(place)));
        boolean clock = series.paths().stream()
                .allMatch(file -> Folders.name(file)
                        .matches("(?s).*(?<![0-9])([0-2][0-9][-_:.h][0-5][0-9][-_:.m][0-5][0-9]"
                                + "|20[0-9]{6}[-_T ][0-2][0-9][0-5][0-9][0-5][0-9])(?![0-9]).*"));
        return counters || clock;
    }

    /** Whether numbers never fall, in the order of one of them. */
    private static boolean agree(List<double[]> numbers, List<Integer> places, int leader) {
        int[] order = ranking(numbers.get(leader));
        return places.stream()
                .map(numbers::get)
                .allMatch(values -> IntStream.range(1, order.length)
                        .allMatch(file -> values[order[file]] >= values[order[file - 1]]));
    }

    /** Whole numbers that mostly go in one step have lost a file where they take a longer one. */
    private static void warnOfGap(double[] numbers, List<Path> files, Request request) {
        double[] steps = IntStream.range(1, numbers.length)
                .mapToDouble(file -> numbers[file] - numbers[file - 1])
                .toArray();
        double usual = Arrays.stream(steps).min().orElse(0);
        boolean regular =
                2 * Arrays.stream(steps).filter(step -> step < 1.1 * usual).count() >= steps.length;
        IntStream.range(0, steps.length)
                .filter(file -> usual == 0 ? steps[file] == 0 : (regular || usual == 1) && steps[file] > 1.9 * usual)
                .findFirst()
                .ifPresent(file -> request.progress()
                        .warn("The files' numbers " + (usual == 0 ? "repeat at " : "skip before ")
                                + BadInputException.quote(Folders.name(files.get(file + 1)))
                                + ". If images were lost or doubled, make the angles match."));
    }

    /** A number beside the running one need only span enough. A lone one must not be a running number itself. */
    private static boolean isTurn(double[] values, boolean alone) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        double range = all.getMax() - all.getMin();
        double step = range / (values.length - 1);
        return alone
                ? Math.abs(step - 1) > 0.2 && BareArray.isHalfOrWholeTurn(range, step)
                : range >= 90 && (range <= 360 || (step < 90 && !isRange(values)));
    }

    /** Whether the values are all the whole numbers from one to another. */
    private static boolean isRange(double[] values) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        return Arrays.stream(values).allMatch(value -> value == Math.rint(value))
                && all.getMax() - all.getMin() + 1 == distinct(values);
    }

    private static long distinct(double[] values) {
        return Arrays.stream(values).distinct().count();
    }

    private static int[] ranking(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(file -> values[file]))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
