/** Reads HDF5 and MATLAB files as trees of named arrays and texts, with no thought of what they mean. */
@NullMarked
package dyntomo.io.tree;

import org.jspecify.annotations.NullMarked;
