package dyntomo.io.tree;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The stored test files, and ways to use all of a tree. */
final class Trees {
    static final Path STORED = Path.of("src/test/resources/scanner");

    private Trees() {}

    static TreeFile stored(String name) {
        return TreeFile.open(STORED.resolve(name));
    }

    static Path copy(String name, Path folder) throws IOException {
        return Files.copy(STORED.resolve(name), folder.resolve(name));
    }

    static Entry at(TreeFile file, String path) {
        return file.root().find(path).orElseThrow();
    }

    static void assertRefused(String cause, Runnable reading) {
        String message = String.valueOf(
                assertThrows(BadInputException.class, reading::run).getMessage());
        assertTrue(message.contains(cause), message);
    }

    /** Asks every entry for all that it has, and of a large array for its first tile. */
    static void use(Entry entry) {
        entry.text();
        entry.attribute("units");
        entry.array().ifPresent(array -> {
            if (array.size() < 10_000) {
                array.all();
            } else {
                entry.number();
            }
        });
        entry.sparse().ifPresent(matrix -> matrix.forEach((row, column, value) -> {}));
        entry.elements().forEach(Trees::use);
        entry.names().forEach(name -> use(entry.member(name)));
    }
}
