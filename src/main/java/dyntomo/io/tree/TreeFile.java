package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import java.nio.file.Path;
import java.util.Set;

/** An open HDF5 or MATLAB file. Its entries can be read until it is closed, by one thread at a time. */
public interface TreeFile extends AutoCloseable {
    static TreeFile open(Path file) {
        return switch (FileKind.of(file)) {
            case MATLAB_5 -> new Mat5Files(file);
            case HDF5, MATLAB_73 -> new Hdf5Files(file);
            case FOLDER, COMPOUND, PICTURE, OTHER ->
                throw new BadInputException(InputFiles.describe(file) + " is no HDF5 or MATLAB file. Check its name.");
        };
    }

    Entry root();

    /** The real paths of this file and of all that it leads to. Those that are missing are left out. */
    Set<Path> files();

    @Override
    void close();
}
