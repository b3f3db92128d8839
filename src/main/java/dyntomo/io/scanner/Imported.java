package dyntomo.io.scanner;

import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import java.util.Optional;

/**
 * What a file or image gave.
 *
 * @param scan the sinograms with their geometry, unless the angles are unknown
 */
record Imported(Hyperstack sinograms, Optional<Scan> scan) {}
