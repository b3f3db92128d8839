package dyntomo.io.tree;

import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

class Hdf5FuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        Trees.copy("sources.h5", folder);
        List<byte[]> samples = new ArrayList<>();
        for (String name : List.of("virtual.h5", "virtual-latest.h5", "kinds.h5")) {
            samples.add(Files.readAllBytes(Trees.STORED.resolve(name)));
        }
        return samples;
    }

    @Override
    protected void read(Path file) {
        try (TreeFile tree = TreeFile.open(file)) {
            tree.files();
            use(tree.root(), 0);
        }
    }

    /** Some entries of the samples are meant to be refused, so the walk goes on past a refusal. */
    private static void use(Entry group, int depth) {
        for (String name : group.names()) {
            Limits.attempt(() -> {
                Entry entry = group.member(name);
                group.attribute(name);
                if (entry.names().isEmpty() && !name.startsWith("unwritten")) {
                    Trees.use(entry);
                } else if (depth < 2) {
                    use(entry, depth + 1);
                }
                return entry;
            });
        }
    }
}
