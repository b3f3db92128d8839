/** Results as pictures for people: overlays, plots and coloured images. */
@NullMarked
package dyntomo.pictures;

import org.jspecify.annotations.NullMarked;
