package dyntomo.io.scanner;

import dyntomo.io.AngleSource;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.SystemMatrix;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a reader found. The sinograms are read on demand, while the file is open.
 *
 * @param centralRow if Z is the detector row, where the source's plane meets it
 */
record Recording(
        Hyperstack sinograms,
        Optional<AngleSource> angles,
        GeometryOptions geometry,
        OptionalDouble centralRow,
        Optional<SystemMatrix> matrix) {
    /** Detector rows, with the source level with their middle. */
    static Recording ofRows(Hyperstack sinograms, Optional<AngleSource> angles, GeometryOptions geometry) {
        return new Recording(
                sinograms,
                angles,
                geometry,
                OptionalDouble.of((sinograms.shape().slices() - 1) / 2.0),
                Optional.empty());
    }
}
