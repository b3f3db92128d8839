package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Require;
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

    /** A unit that is left out is the one that the file names, or degrees. */
    public AngleSource(String spec, @Nullable AngleUnit unit) {
        this(spec, unit, List.of());
    }

    /** One list of angles that a scanner's file holds. */
    public AngleSource(double[] angles, @Nullable AngleUnit unit) {
        this("", unit, List.of(angles));
    }

    /** The angles that a scan already has. */
    public AngleSource(Angles angles) {
        this(
                "",
                AngleUnit.DEGREES,
                IntStream.range(0, angles.rows()).mapToObj(angles::ofFrame).toList());
    }

    private AngleSource(String spec, @Nullable AngleUnit unit, List<double[]> known) {
        this.spec = spec;
        this.unit = unit;
        this.known = known;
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
        AngleText text = text(views);
        Angles angles = text.readings().stream()
                .flatMap(rows -> arrange(rows, views, frames).stream())
                .findFirst()
                .orElseThrow(() -> mismatch(text.readings().get(0), views, frames));
        AngleUnit stated = unit != null ? unit : text.unit();
        boolean many = (long) angles.rows() * angles.views() >= MANY;
        if (stated == null && many && angles.range() <= 2 * Math.PI) {
            progress.warn("The angles span only " + Numbers.text(Numbers.rounded(angles.range()))
                    + " degrees. If they are radians, give angle_unit=radians.");
        }
        if (stated == AngleUnit.RADIANS && many && isWholeNumbers(angles) && angles.range() > 2 * Math.PI) {
            progress.warn("The angles are whole numbers that go past a turn. If they are degrees, give "
                    + "angle_unit=degrees.");
        }
        return stated == AngleUnit.RADIANS ? angles.map(Math::toDegrees) : angles;
    }

    private static boolean isWholeNumbers(Angles angles) {
        return angles.equals(angles.map(Math::rint));
    }

    private AngleText text(@Nullable Integer views) {
        if (!known.isEmpty()) {
            return new AngleText(List.of(known), null);
        }
        if (isStepped()) {
            String[] ends = spec.split(":", -1);
            if (views == null) {
                throw new BadInputException("angles=start:step does not say how many there are. Give views too.");
            }
            Angles.requireCount(views, 1);
            double start = Values.number("angles", ends[0]);
            double step = Values.number("angles", ends[1]);
            double[] row = IntStream.range(0, views)
                    .mapToDouble(view -> start + view * step)
                    .toArray();
            return new AngleText(List.of(List.of(row)), null);
        }
        boolean listed = spec.matches("[-+0-9.,;eE\\s]*+") && !new File(spec).exists();
        return AngleText.parse(listed ? spec : InputFiles.text(InputFiles.path(spec)));
    }

    private static Optional<Angles> arrange(List<double[]> rows, @Nullable Integer views, @Nullable Integer frames) {
        double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
        Require.within("the number of angles", all.length, 1, Angles.MOST);
        if (rows.size() > 1 && all.length > rows.size()) {
            Angles table = new Angles(rows.toArray(double[][]::new));
            boolean fits = (views == null || views == table.views()) && (frames == null || frames == table.rows());
            return fits ? Optional.of(table) : Optional.empty();
        }
        if (views == null || views == all.length) {
            return Optional.of(new Angles(all));
        }
        if (all.length % views != 0 || (frames != null && frames != all.length / views)) {
            return Optional.empty();
        }
        double[][] table = new double[all.length / views][];
        Arrays.setAll(table, frame -> Arrays.copyOfRange(all, frame * views, (frame + 1) * views));
        return Optional.of(new Angles(table));
    }

    private static BadInputException mismatch(List<double[]> rows, @Nullable Integer views, @Nullable Integer frames) {
        int count = rows.stream().mapToInt(row -> row.length).sum();
        String wanted = views == null
                ? frames + " frames"
                : frames == null
                        ? views + " views a frame"
                        : frames + " frames of " + views + " views, " + (long) frames * views + " in all";
        return new BadInputException("There are " + count + " angles in " + rows.size() + " rows, but the scan has "
                + wanted + ". Give a row for each frame, one list for all frames, or one list through all frames.");
    }
}
