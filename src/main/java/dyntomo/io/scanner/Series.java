package dyntomo.io.scanner;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Files whose names differ only in their numbers.
 *
 * @param pattern the name, with a mark in place of each number
 * @param files in natural order
 */
record Series(String pattern, List<Member> files) {
    private static final Pattern NUMBER = Pattern.compile("([-+]?)([0-9]++(?:[.,p][0-9]++(?![.][0-9]))?)");
    private static final String MARK = "\0";

    /** A file, and the numbers in its name with the signs before them. */
    record Member(Path file, List<String> numbers) {}

    /** Sorts a folder's files into series, in the order of their first files. */
    static List<Series> of(Path folder, List<Path> files) {
        Map<String, List<Member>> series = new LinkedHashMap<>();
        for (Path file : files) {
            String name = Role.spelt(folder.relativize(file).toString());
            List<String> numbers = new ArrayList<>();
            String pattern = NUMBER.matcher(name).replaceAll(number -> {
                // A minus after a separator is a sign. Elsewhere it may be the separator.
                boolean sign = number.start() == 0 || "-_ =(".indexOf(name.charAt(number.start() - 1)) >= 0;
                String digits = number.group(2).replaceAll("[,p]", ".");
                numbers.add(number.group(1).equals("-") ? (sign ? "-" : "~") + digits : digits);
                return MARK;
            });
            series.computeIfAbsent(
                            pattern.replaceAll("-" + MARK, MARK).replaceFirst("(?i)\\.tiff?$", ".tif"),
                            key -> new ArrayList<>())
                    .add(new Member(file, numbers));
        }
        return series.entrySet().stream()
                .map(entry -> new Series(entry.getKey(), entry.getValue()))
                .toList();
    }

    int size() {
        return files.size();
    }

    List<Path> paths() {
        return files.stream().map(Member::file).toList();
    }

    boolean isPng() {
        return pattern.toLowerCase(Locale.ROOT).endsWith(".png");
    }

    /** How many numbers each name has. */
    int places() {
        return files.get(0).numbers.size();
    }

    /** One of the numbers, in each file's name. A hyphen that only some names have before it is a sign. */
    double[] numbers(int place) {
        boolean separator =
                files.stream().allMatch(file -> file.numbers.get(place).matches("[-~].*"));
        return files.stream()
                .mapToDouble(file -> Double.parseDouble(file.numbers.get(place).replace("~", separator ? "" : "-")))
                .toArray();
    }

    /** Whether this is a file whose name the others continue with a number, as cameras name a first file. */
    boolean opens(Series rest) {
        Function<String, String> bare = name -> name.replaceAll("[^\\p{L}]", "");
        return size() == 1
                && places() + 1 == rest.places()
                && bare.apply(pattern).equals(bare.apply(rest.pattern));
    }
}
