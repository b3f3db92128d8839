package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.parts.Tiling;
import dyntomo.plan.Plan;
import dyntomo.scan.Hyperstack;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The stored form of a {@link JobOrder}: lines of {@code key=value}.
 *
 * @param job the fingerprint of the job that it belongs to
 */
record OrderFile(Path file, String job) {
    private static final int LARGEST = 1 << 20;
    private static final String CHECKSUM = "checksum";

    /** What format 2 holds, between the format and the checksum. */
    record Body(Plan plan, Tiling tiling) {}

    JobOrder write(Plan plan, Tiling tiling) {
        Map<String, String> lines = new LinkedHashMap<>(Map.of("format", Integer.toString(JobOrder.FORMAT)));
        lines.putAll(StoredRecord.lines(new Body(plan, tiling)));
        String checksum = checksum(lines);
        lines.put(CHECKSUM, checksum);
        OutputFiles.write(file, stream -> stream.write(text(lines).getBytes(StandardCharsets.UTF_8)));
        return new JobOrder(JobOrder.FORMAT, plan, tiling, checksum);
    }

    /** Gives nothing for a file that is damaged or another job's. Refuses a sound one that it cannot follow. */
    Optional<JobOrder> read(Function<String, Hyperstack> images) {
        Map<String, String> lines = lines();
        double format = Numbers.parse(lines.getOrDefault("format", "")).orElse(0);
        if (format > JobOrder.FORMAT) {
            throw new BadInputException("The checkpoint " + InputFiles.describe(file) + " has a newer format than "
                    + JobOrder.FORMAT + ". Update Dynamic Tomography, or delete its folder to start the job afresh.");
        }
        String stated = lines.remove(CHECKSUM);
        String checksum = checksum(lines);
        if (format == 1 && stated == null) {
            return new FirstFormat(lines).order(images, checksum);
        }
        if (format != JobOrder.FORMAT || !checksum.equals(stated)) {
            return Optional.empty();
        }
        lines.remove("format");
        try {
            Body body = StoredRecord.read(Body.class, lines, images);
            return Optional.of(new JobOrder(JobOrder.FORMAT, body.plan, body.tiling, checksum));
        } catch (BadInputException unknown) {
            throw new BadInputException(
                    "This version cannot follow the checkpoint " + InputFiles.describe(file) + ". "
                            + unknown.getMessage()
                            + " Use the version that began it on every machine, or delete its folder.",
                    unknown);
        }
    }

    /** Whether it has a checksum that fits, as none in format 1 has. Another user's file may not be readable. */
    boolean isSealed() {
        Map<String, String> lines = Files.isRegularFile(file) && Files.isReadable(file) ? lines() : new HashMap<>();
        String stated = lines.remove(CHECKSUM);
        return checksum(lines).equals(stated);
    }

    /** None if one is malformed or there twice. An editor's spaces, line ends and byte order mark do no harm. */
    Map<String, String> lines() {
        Map<String, String> lines = new LinkedHashMap<>();
        String text =
                InputFiles.size(file) > LARGEST ? "" : InputFiles.text(file).replace("\uFEFF", "");
        for (String line :
                text.lines().map(String::strip).filter(each -> !each.isEmpty()).toList()) {
            String[] sides = line.split("=", 2);
            if (!line.matches("[\\w.]+=[\\w.,*+%~-]*") || lines.put(sides[0], sides[1]) != null) {
                return new LinkedHashMap<>();
            }
        }
        return lines;
    }

    private String checksum(Map<String, String> lines) {
        Fingerprint hash = new Fingerprint();
        hash.add(job, text(lines));
        return hash.name();
    }

    private static String text(Map<String, String> lines) {
        return lines.entrySet().stream()
                .map(line -> line.getKey() + "=" + line.getValue() + "\n")
                .collect(Collectors.joining());
    }
}
