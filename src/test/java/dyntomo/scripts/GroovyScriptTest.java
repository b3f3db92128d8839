package dyntomo.scripts;

import dyntomo.Fixtures;
import dyntomo.command.StrictCommands;
import java.io.File;
import java.nio.file.Path;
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
}
