package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.fuzz.FuzzContract;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sample is the properties of a stored scan, a line each, after a line that names its image. */
class StoredGeometryFuzzTest extends FuzzContract {
    private static final List<ImagePlus> SCANS = Stream.of(1, 2, 3)
            .map(format -> PictureFile.open(Path.of("src/test/resources/formats/scan-" + format + ".tif"))
                    .image())
            .toList();

    @Override
    protected List<byte[]> samples(Path folder) {
        return SCANS.stream()
                .map(scan -> SCANS.indexOf(scan) + "\n"
                        + StoredGeometry.properties(scan).entrySet().stream()
                                .map(entry -> entry.getKey() + "=" + entry.getValue())
                                .collect(Collectors.joining("\n")))
                .map(text -> text.getBytes(StandardCharsets.ISO_8859_1))
                .toList();
    }

    @Override
    protected void read(Path file) throws IOException {
        String text = Files.readString(file, StandardCharsets.ISO_8859_1);
        Shape shape = Images.planes(SCANS.get(text.isEmpty() ? 0 : text.charAt(0) % SCANS.size()))
                .shape();
        ImagePlus image = Images.of("scan", new Movie(shape));
        text.lines()
                .map(line -> line.split("=", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> image.setProp(pair[0], pair[1]));
        Scan scan = StoredGeometry.scan(image);
        scan.geometry().rays(0);
        scan.grid(null, null);
        ImagePlus again = SliceSpacing.scanCutFrom(image, "again", scan);
        assertEquals(SliceSpacing.of(image), SliceSpacing.of(again));
        assertEquals(
                scan.geometry().beam().getClass(),
                StoredGeometry.scan(again).geometry().beam().getClass());
    }
}
