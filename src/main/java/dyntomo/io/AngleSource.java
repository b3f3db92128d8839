package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Values;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Angles;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the {@code angles} key names: a file, a list of numbers, or {@code start:step}. */
public final class AngleSource {
    /** With at least so many angles, a tiny or huge range suggests the wrong unit. */
    private static final int MANY = 4;

    private final String spec;
    private final @Nullable AngleUnit unit;
    private final List<double[]> known;
    private final @Nullable String column;

    /** A unit that is left out is the one that the file names, or degrees. */
    public AngleSource(String spec, @Nullable AngleUnit unit) {
        this(spec, unit, List.of(), null);
    }

    /** One list of angles that a scanner's file holds. */
    public AngleSource(double[] angles, @Nullable AngleUnit unit) {
        this("", unit, List.of(angles), null);
    }

    /** The angles that a scan already has. */
    public AngleSource(Angles angles) {
        this(
                "",
                AngleUnit.DEGREES,
                IntStream.range(0, angles.rows()).mapToObj(angles::ofFrame).toList(),
                null);
    }

    private AngleSource(String spec, @Nullable AngleUnit unit, List<double[]> known, @Nullable String column) {
        this.spec = spec;
        this.unit = unit;
        this.known = known;
        this.column = column;
    }

    /** The same file, with the column of a log named by its number from 1 or its title. Left out, it is found. */
    public AngleSource withColumn(@Nullable String name) {
        return new AngleSource(spec, unit, known, name);
    }

    /** Whether this is {@code start:step}, which fits any number of views. */
    public boolean isStepped() {
        String[] ends = spec.split(":", -1);
        return ends.length == 2 && Numbers.parse(ends[0]).isPresent();
    }

    /**
     * Reads the angles of a scan.
     *
     * @param views the views in a frame; if left out, a row or a lone column is one frame's
     * @param frames the length of the sequence; if left out, the angles decide it
     */
    public Angles read(@Nullable Integer views, @Nullable Integer frames, Progress progress) {
        AngleLayout layout = new AngleLayout(views, frames, Optional.ofNullable(unit));
        AngleRows written = rows(views, layout);
        if (layout.hasClosingLine(written)) {
            progress.warn("The log has " + written.count() + " angles, one more than the scan has views, so the last "
                    + "is left out.");
            written = written.withoutLastRow();
        }
        Optional<Angles> arranged = written.arranged(views, frames);
        if (arranged.isEmpty()) {
            throw written.mismatch(views, frames);
        }
        Optional<AngleScale> scale = AngleScale.of(Optional.ofNullable(unit), written.unit());
        if (written.count() >= MANY) {
            warnOfUnit(
                    new Sweep(written.rows().stream()
                            .flatMapToDouble(Arrays::stream)
                            .toArray()),
                    scale,
                    progress);
        }
        return arranged.get().map(scale.orElse(AngleScale.DEGREES)::degrees);
    }

    private static void warnOfUnit(Sweep sweep, Optional<AngleScale> scale, Progress progress) {
        if (scale.isEmpty() && sweep.range() <= 2 * Math.PI) {
            progress.warn("The angles span only " + Numbers.text(Numbers.rounded(sweep.range()))
                    + " degrees. If they are radians, give angle_unit=radians.");
        }
        if (scale.equals(Optional.of(AngleScale.RADIANS)) && sweep.suggestsDegrees()) {
            progress.warn(
                    "As radians, the angles make " + Numbers.text(Numbers.rounded(sweep.range() / (2 * Math.PI), 3))
                            + " turns, but they look like degrees. If they are, give angle_unit=degrees.");
        }
    }

    private AngleRows rows(@Nullable Integer views, AngleLayout layout) {
        if (known.isEmpty() && !isStepped()) {
            boolean listed = spec.matches("[-+0-9.,;eE\\s]*+") && !new File(spec).exists();
            return layout.read(listed ? spec : InputFiles.text(InputFiles.path(spec)), column);
        }
        if (column != null) {
            throw new BadInputException("angle_column is for angles in a text file. Leave it out.");
        }
        return new AngleRows(known.isEmpty() ? List.of(stepped(views)) : known, Optional.empty(), false);
    }

    private double[] stepped(@Nullable Integer views) {
        if (views == null) {
            throw new BadInputException("angles=start:step does not say how many there are. Give views too.");
        }
        Angles.requireCount(views, 1);
        String[] ends = spec.split(":", -1);
        double start = Values.number("angles", ends[0]);
        double step = Values.number("angles", ends[1]);
        return IntStream.range(0, views)
                .mapToDouble(view -> start + view * step)
                .toArray();
    }
}
