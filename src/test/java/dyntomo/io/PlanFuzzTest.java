package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.fuzz.FuzzContract;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Damages a stored plan of each kind, in both formats, with no checksum in the way. */
class PlanFuzzTest extends FuzzContract {
    private static final Hyperstack IMAGE = Hyperstack.of(new Shape(8, 8, 1, 1), plane -> new float[64]);

    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        List<byte[]> samples = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/test/resources/formats"))) {
            for (Path file :
                    files.filter(each -> each.endsWith("job.txt")).sorted().toList()) {
                samples.add(Files.readAllBytes(file));
            }
        }
        return samples;
    }

    @Override
    protected void read(Path file) {
        OrderFile order = new OrderFile(file, "job");
        Map<String, String> lines = order.lines();
        lines.remove("checksum");
        OrderFile.Body body = "1".equals(lines.remove("format"))
                ? order.read(key -> IMAGE)
                        .map(old -> new OrderFile.Body(old.plan(), old.tiling()))
                        .orElseThrow(() -> new BadInputException("The order is damaged."))
                : StoredRecord.read(OrderFile.Body.class, lines, key -> IMAGE);
        body.plan().addTo(new Report());
        Map<String, String> written = StoredRecord.lines(body);
        assertEquals(written, StoredRecord.lines(StoredRecord.read(OrderFile.Body.class, written, key -> IMAGE)));
    }
}
