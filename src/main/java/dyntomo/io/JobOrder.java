package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Report;
import dyntomo.parts.Cut;
import dyntomo.parts.Tiling;
import dyntomo.scan.Shape;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * All that it takes, besides the input, to solve any part of a job in another process. It is stored as lines of
 * {@code key=value}, with the values encoded as in a URL.
 *
 * @param format the format in which the job was begun
 * @param keys the command's keys, those that were chosen included
 * @param report what was chosen and measured
 */
public record JobOrder(
        int format, String command, Map<String, String> keys, Map<String, String> report, Tiling tiling) {
    /** The newest format of checkpoints that this version writes and reads. */
    public static final int FORMAT = 2;

    private static final int LARGEST_FILE = 1 << 20;
    private static final String KEY = "key.";
    private static final String REPORT = "report.";

    /** Whether damage shows. If not, the order has to be held against the job. */
    public boolean hasChecksums() {
        return format > 1;
    }

    /** The stored form, for the job with this fingerprint. */
    String text(String job) {
        return lines() + "checksum=" + checksum(job) + "\n";
    }

    String checksum(String job) {
        Fingerprint hash = new Fingerprint();
        hash.add(job, lines());
        return hash.name();
    }

    private String lines() {
        Shape shape = tiling.shape();
        Report lines = new Report();
        lines.put("format", format);
        lines.put("command", command);
        lines.put("shape", listed(shape.width(), shape.height(), shape.slices(), shape.frames()));
        lines.put("rows", listed(tiling.rows().longest(), tiling.rows().overlap()));
        lines.put("steps", listed(tiling.steps().longest(), tiling.steps().overlap()));
        keys.forEach((key, value) -> lines.put(KEY + key, URLEncoder.encode(value, StandardCharsets.UTF_8)));
        report.forEach((key, value) -> lines.put(REPORT + key, URLEncoder.encode(value, StandardCharsets.UTF_8)));
        return lines.toString();
    }

    /** Gives nothing for a file that is damaged, or is not of the job with this fingerprint. */
    static Optional<JobOrder> read(Path file, String job) {
        if (InputFiles.size(file) > LARGEST_FILE) {
            return Optional.empty();
        }
        List<String> text = InputFiles.text(file)
                .replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        Map<String, String> lines = new LinkedHashMap<>();
        text.stream()
                .filter(line -> line.matches("[^=]+=[\\w.,*+%-]*"))
                .map(line -> line.split("=", 2))
                .forEach(sides -> lines.put(sides[0], sides[1]));
        if (Numbers.parse(lines.getOrDefault("format", "")).orElse(0) > FORMAT) {
            throw new BadInputException("The checkpoint " + InputFiles.describe(file) + " has a newer format than "
                    + FORMAT + ". Update Dynamic Tomography, or delete its folder to start the job afresh.");
        }
        try {
            JobOrder order = parse(lines);
            boolean sound = order.hasChecksums()
                    ? value(lines, "checksum").equals(order.checksum(job))
                    : order.format == 1 && lines.containsKey("end") && lines.size() == text.size();
            return sound ? Optional.of(order) : Optional.empty();
        } catch (BadInputException | IllegalArgumentException | IndexOutOfBoundsException damage) {
            return Optional.empty();
        }
    }

    private static JobOrder parse(Map<String, String> lines) {
        int[] extent = numbers(lines, "shape");
        int[] rows = numbers(lines, "rows");
        int[] steps = numbers(lines, "steps");
        Shape shape = new Shape(extent[0], extent[1], extent[2], extent[3]);
        return new JobOrder(
                Integer.parseInt(value(lines, "format")),
                value(lines, "command"),
                section(lines, KEY),
                section(lines, REPORT),
                new Tiling(shape, new Cut(shape.rows(), rows[0], rows[1]), new Cut(shape.steps(), steps[0], steps[1])));
    }

    private static String listed(int... numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }

    private static int[] numbers(Map<String, String> lines, String key) {
        return Arrays.stream(value(lines, key).split(",", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
    }

    private static String value(Map<String, String> lines, String key) {
        return Optional.ofNullable(lines.get(key)).orElseThrow(() -> new IllegalArgumentException("No " + key));
    }

    private static Map<String, String> section(Map<String, String> lines, String prefix) {
        Map<String, String> section = new LinkedHashMap<>();
        lines.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                section.put(key.substring(prefix.length()), URLDecoder.decode(value, StandardCharsets.UTF_8));
            }
        });
        return section;
    }
}
