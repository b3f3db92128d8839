package dyntomo.prepare;

import dyntomo.base.Progress;
import dyntomo.scan.LevelRows;
import dyntomo.scan.Scan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What turns a stored scan into the one that a method takes. It is small beside the scan, and repeating it takes no
 * search, so another machine can treat the planes that it reads for itself.
 */
public final class Treatment {
    /** For a scan that is taken as it is stored. */
    public static final Treatment NONE = new Treatment(false, List.of(), true);

    private final boolean levelRows;
    private final List<RowFlaws> rows;
    private final boolean weighted;

    Treatment(boolean levelRows, List<RowFlaws> rows, boolean weighted) {
        this.levelRows = levelRows;
        this.rows = rows;
        this.weighted = weighted;
    }

    /** Planes are made when they are read. */
    public Scan of(Scan stored) {
        Scan measured = levelRows ? LevelRows.asPlanes(stored, true, Progress.NONE) : stored;
        Scan scan = RowFlaws.mended(measured, rows).upright();
        return weighted ? scan : scan.withOpenBeam(null);
    }

    public void writeTo(DataOutput out) throws IOException {
        out.writeBoolean(levelRows);
        out.writeBoolean(weighted);
        out.writeInt(rows.size());
        for (RowFlaws row : rows) {
            write(row.spoilt(), out);
            write(row.levels(), out);
            out.writeBoolean(row.hasAir());
            write(row.dead(), out);
            out.writeInt(row.hits().size());
            for (Map.Entry<Integer, BitSet> plane : row.hits().entrySet()) {
                out.writeInt(plane.getKey());
                write(plane.getValue(), out);
            }
            write(row.offsets(), out);
            out.writeDouble(row.gains());
        }
    }

    /** The bytes must be known to be those of {@link #writeTo}. */
    public static Treatment read(DataInput in) throws IOException {
        boolean levelRows = in.readBoolean();
        boolean weighted = in.readBoolean();
        List<RowFlaws> rows = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            rows.add(new RowFlaws(
                    places(in), numbers(in), in.readBoolean(), places(in), hits(in), numbers(in), in.readDouble()));
        }
        return new Treatment(levelRows, rows, weighted);
    }

    /** Flaws are few, so their places are listed. */
    private static void write(BitSet places, DataOutput out) throws IOException {
        out.writeInt(places.cardinality());
        for (int place : places.stream().toArray()) {
            out.writeInt(place);
        }
    }

    private static void write(double @Nullable [] numbers, DataOutput out) throws IOException {
        out.writeInt(numbers == null ? -1 : numbers.length);
        for (double number : Objects.requireNonNullElse(numbers, new double[0])) {
            out.writeDouble(number);
        }
    }

    private static BitSet places(DataInput in) throws IOException {
        BitSet places = new BitSet();
        for (int left = in.readInt(); left > 0; left--) {
            places.set(in.readInt());
        }
        return places;
    }

    private static double @Nullable [] numbers(DataInput in) throws IOException {
        int count = in.readInt();
        if (count < 0) {
            return null;
        }
        double[] numbers = new double[count];
        for (int index = 0; index < count; index++) {
            numbers[index] = in.readDouble();
        }
        return numbers;
    }

    private static Map<Integer, BitSet> hits(DataInput in) throws IOException {
        Map<Integer, BitSet> hits = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            hits.put(in.readInt(), places(in));
        }
        return hits;
    }
}
