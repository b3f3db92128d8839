package dyntomo.io.scanner;

import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.util.Optional;

/**
 * What a file or image gave.
 *
 * @param scan the sinograms with their geometry, unless the angles are unknown
 */
public record Imported(Hyperstack sinograms, Optional<Scan> scan) {
    /** A new image, with the geometry if there is one. */
    public ImagePlus image(String title) {
        return scan.map(known -> StoredGeometry.image(title, known)).orElseGet(() -> Images.of(title, sinograms));
    }
}
