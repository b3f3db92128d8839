package dyntomo.scripts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.Tomography;
import dyntomo.command.StrictCommands;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.ParallelBeam;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.codehaus.groovy.jsr223.GroovyScriptEngineFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.command.CommandService;
import org.scijava.script.ScriptService;

class GroovyScriptTest {
    private static final Path SCAN = Path.of("test-images/blocks-scan.tif");

    @TempDir
    Path folder;

    @Test
    void theExampleScriptGivesTheShellsPixels() throws Exception {
        try (Context context = new Context(ScriptService.class, CommandService.class, StrictCommands.class)) {
            ScriptService scripts = context.service(ScriptService.class);
            // Fiji has a plugin that does this.
            scripts.getIndex().add(new GroovyScriptEngineFactory(), false);
            scripts.run(
                            new File("macros/Reconstruct_File.groovy"),
                            true,
                            "input",
                            SCAN.toFile(),
                            "output",
                            folder.resolve("script.tif").toFile(),
                            "effort",
                            "fast")
                    .get();
        }
        Fixtures.run("reconstruct", "input=" + SCAN, "effort=fast", "output=" + folder.resolve("shell.tif"));
        Fixtures.assertSamePixels(
                Fixtures.planes(folder.resolve("shell.tif")), Fixtures.planes(folder.resolve("script.tif")));
    }

    @Test
    void theImageScriptGivesJavasPixels() throws Exception {
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(9, 1), new Angles(new double[][] {
            {0, 60, 120}, {30, 90, 150}
        }));
        RandomAccessibleInterval<?> movie;
        double[] chords = IntStream.range(0, 54)
                .mapToDouble(ray -> Math.max(0, 3 - Math.abs(ray % 9 - 4)))
                .toArray();
        try (Context context = new Context(ScriptService.class, CommandService.class)) {
            ScriptService scripts = context.service(ScriptService.class);
            scripts.getIndex().add(new GroovyScriptEngineFactory(), false);
            movie = (RandomAccessibleInterval<?>) scripts.run(
                            new File("macros/Reconstruct_Img.groovy"),
                            true,
                            "sinograms",
                            ArrayImgs.doubles(chords, 9, 3, 2),
                            "degrees",
                            "0, 60, 120; 30, 90, 150")
                    .get()
                    .getOutput("movie");
        }
        FloatType expected = Tomography.of(ArrayImgs.doubles(chords, 9, 3, 2), geometry)
                .reconstruct()
                .getAt(4, 4, 1);
        assertTrue(expected.get() > 0.1);
        assertEquals(expected, movie.getAt(4, 4, 1));
    }
}
