/** Reads the files that scanners and other programs write, and turns them into scans. */
@NullMarked
package dyntomo.io.scanner;

import org.jspecify.annotations.NullMarked;
