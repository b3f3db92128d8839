package dyntomo.io.tree;

import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

class MatlabFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        return List.of(
                Files.readAllBytes(MatlabTreeTest.write(MatlabTreeTest.mixed(), 0, ByteOrder.LITTLE_ENDIAN, folder)),
                Files.readAllBytes(MatlabTreeTest.write(MatlabTreeTest.mixed(), 0, ByteOrder.BIG_ENDIAN, folder)),
                Files.readAllBytes(Trees.STORED.resolve("frames-5.mat")),
                Files.readAllBytes(Trees.STORED.resolve("matrix.mat")),
                Files.readAllBytes(Trees.STORED.resolve("frames-73.mat")));
    }

    @Override
    protected void read(Path file) {
        try (TreeFile tree = TreeFile.open(file)) {
            Trees.use(tree.root());
        }
    }
}
