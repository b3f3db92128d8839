package dyntomo.fiji;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher under a path that shells and Java tend to cut apart. */
class LauncherPathTest {
    @Test
    void spacesAccentsAColonAndALinkDoNoHarm(@TempDir Path folder) throws Exception {
        assumeTrue("UTF-8".equals(System.getProperty("native.encoding")), "Needs a UTF-8 locale");
        // A link to the built checkout stands in for a clone, which saves a build.
        Launcher.finish(Launcher.start(folder, "--help"));
        Path checkout =
                Files.createSymbolicLink(folder.resolve("a clö:ne"), Path.of("").toAbsolutePath());
        Path link = Files.createSymbolicLink(folder.resolve("my link"), folder.relativize(checkout.resolve("dyntomo")));
        ProcessBuilder builder = new ProcessBuilder(
                        link.toString(), "plan", "views=2", "frames=1", "span=180", "output=my ängles.csv")
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        String said = Launcher.finish(process);
        assertEquals(0, process.waitFor(), said);
        assertEquals(List.of("0,90"), Files.readAllLines(folder.resolve("my ängles.csv")));
    }
}
