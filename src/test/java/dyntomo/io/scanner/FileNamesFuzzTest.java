package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A sample is a list of names, one a line. */
class FileNamesFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) {
        return Stream.of(
                        "s_-12.5_001.tif\ns_99_002.tif\ns_30p5_003.tif\ns_flat_1.tif\ndark1.png",
                        "t1_v1.tif\nt1_v2.tif\nt2_v1.tif\nt2_v2.tif",
                        "09-59-58.tif\n10-00-03.tif\n10-00-08.tif",
                        "p0.png\np90.png\np180.png\np270.png")
                .map(names -> names.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Override
    protected void read(Path file) throws IOException {
        Path folder = file.getParent();
        List<Path> files = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)
                .lines()
                .map(name -> name.replaceAll("[^ -~]|/", "_"))
                .filter(name -> !name.isEmpty())
                .map(name -> folder.resolve(name.substring(0, Math.min(255, name.length()))))
                .toList();
        Request request =
                new Request(ImportOptions.NONE, Request.Purpose.SCAN, Optional.empty(), new Report(), Progress.NONE);
        for (Series series : Series.of(folder, files)) {
            Role.named(series.pattern());
            assertEquals(series.size(), NameOrder.of(series, request).files().size());
        }
    }
}
