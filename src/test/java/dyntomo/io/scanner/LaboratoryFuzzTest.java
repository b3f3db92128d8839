package dyntomo.io.scanner;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A sample is a maker's settings, a log beside sound settings, or a Zeiss file. */
class LaboratoryFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        List<byte[]> samples = new ArrayList<>();
        for (Maker maker : Maker.values()) {
            samples.add(Laboratory.of(maker).settings().getBytes(StandardCharsets.ISO_8859_1));
        }
        Laboratory.of(Maker.PHOENIX).writeSettings(folder.resolve("logged"));
        samples.add(Laboratory.log(";ImgNr RS YS", "%d %.1f 0", Setup.evenAngles(0, 6, Laboratory.VIEWS))
                .getBytes(StandardCharsets.UTF_8));
        byte[] zeiss = Txrm.small()
                .flat(pixel -> 1000)
                .floats("Alignment/X-Shifts", 2, view -> 0.5)
                .floats("Alignment/Y-Shifts", 2, view -> 1)
                .bytes();
        samples.addAll(List.of(zeiss, zeiss));
        return samples;
    }

    @Override
    protected void read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        Inspection inspection = new Inspection(ImportOptions.NONE, new Report(), Progress.NONE);
        if (bytes.length > 0 && bytes[0] == ';') {
            inspection.describe(Files.write(file.resolveSibling("logged").resolve("run_41.pcj"), bytes));
        } else if (bytes.length > 0 && bytes[0] == '[') {
            inspection.describe(file);
        } else {
            new Importer(ImportOptions.NONE, new Report(), Progress.NONE).scan("scan", file);
        }
    }
}
