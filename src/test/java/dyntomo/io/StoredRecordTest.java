package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dyntomo.Fixtures;
import dyntomo.base.BadInputException;
import dyntomo.parts.Tiling;
import dyntomo.plan.TikhonovPlan;
import dyntomo.projector.Window;
import dyntomo.reconstruct.Effort;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredRecordTest {
    @TempDir
    Path folder;

    sealed interface Figure {}

    record Dot() implements Figure {}

    record Ring(double radius) implements Figure {}

    record Early(String name, Figure figure, Effort effort) {}

    /** What a later version makes of it. */
    record Late(
            String name,
            Figure figure,
            Effort effort,
            @Nullable Integer count,
            boolean filled) {
        Late(String name, Figure figure, Effort effort, @Nullable Integer count) {
            this(name, figure, effort, count, true);
        }
    }

    private static final Early EARLY = new Early("a=b ~\n\u00b5", new Ring(0.1 + 0.2), Effort.BEST);

    @Test
    void eachComponentIsALine() {
        assertEquals(
                Map.of(
                        "name",
                        "a%3Db+%7E%0A%C2%B5",
                        "figure",
                        "ring",
                        "figure.radius",
                        "0.30000000000000004",
                        "effort",
                        "best"),
                StoredRecord.lines(EARLY));
        for (Record value : List.of(EARLY, new Early("", new Dot(), Effort.FAST), late(3, false), late(null, false))) {
            assertEquals(value, read(value.getClass(), StoredRecord.lines(value)));
        }
    }

    @Test
    void versionsReadEachOtherUnlessANewSettingIsInUse() {
        assertEquals(late(null, true), read(Late.class, StoredRecord.lines(EARLY)));
        assertEquals(EARLY, read(Early.class, StoredRecord.lines(late(null, true))));
        Fixtures.assertRefused("count", () -> read(Early.class, StoredRecord.lines(late(3, true))));
        Fixtures.assertRefused("filled", () -> read(Early.class, StoredRecord.lines(late(null, false))));
    }

    @ParameterizedTest
    @CsvSource({
        "figure, java.io.File",
        "figure, early",
        "figure, ~",
        "figure.radius, NaN",
        "effort, most",
        "name, %",
        "name,"
    })
    void aBadOrMissingLineIsRefused(String path, @Nullable String value) {
        Map<String, String> lines = StoredRecord.lines(EARLY);
        lines.compute(path, (key, old) -> value);
        assertThrows(BadInputException.class, () -> read(Early.class, lines));
    }

    @Test
    void aSoundOrderWithAnUnknownSettingIsRefusedAndNotTakenForDamage() throws IOException {
        OrderFile file = new OrderFile(folder.resolve("job.txt"), "job");
        file.write(new TikhonovPlan(new Grid(8, 1), new Window(1), 2), Tiling.byRows(new Shape(8, 8, 2, 3), 1));
        String text = Files.readString(file.file()).replaceAll("checksum=.*", "plan.later=1");
        Fingerprint hash = new Fingerprint();
        hash.add("job", text);
        Files.writeString(file.file(), text + "checksum=" + hash.name());
        Fixtures.assertRefused("version that began it", () -> file.read(StoredRecordTest::noImage));
    }

    private static Late late(@Nullable Integer count, boolean filled) {
        return new Late(EARLY.name, EARLY.figure, EARLY.effort, count, filled);
    }

    private static <R extends Record> R read(Class<R> type, Map<String, String> lines) {
        return StoredRecord.read(type, lines, StoredRecordTest::noImage);
    }

    private static Hyperstack noImage(String key) {
        throw new AssertionError(key);
    }
}
