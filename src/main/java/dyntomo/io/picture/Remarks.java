package dyntomo.io.picture;

import java.io.IOException;
import java.util.List;

/** Warns, once for a file, of tags that make a viewer show something other than the stored values in their order. */
final class Remarks {
    private final List<String> warnings;
    private final boolean fromImageJ;

    /** In ImageJ's files a palette or an inversion is only a lookup table, for display. */
    Remarks(List<String> warnings, boolean fromImageJ) {
        this.warnings = warnings;
        this.fromImageJ = fromImageJ;
    }

    void note(Directory directory, Page page) throws IOException {
        noteOrientation(directory);
        long photometric = directory.number(Tag.PHOTOMETRIC, 1);
        if (photometric == 0 && !fromImageJ && page.form().samples().bits() > 1) {
            add("is marked as white at zero. Its stored values are used, which a viewer shows inverted.");
        } else if (photometric == 3 && !fromImageJ && !isGreyRamp(directory.numbers(Tag.COLOUR_MAP))) {
            add("has a palette, which is left out. Its stored values are used: check that they are the measurements.");
        } else if (photometric == 32803) {
            add("holds the mosaic of a colour camera. Its stored values are used as grey ones.");
        }
        if (page.isPlain() && directory.number(Tag.PREDICTOR, 1) > 1) {
            add("names a predictor but no compression. Its stored values are used: check that they look right.");
        }
    }

    void noteOrientation(Directory directory) throws IOException {
        long orientation = directory.number(Tag.ORIENTATION, 1);
        if (orientation > 1 && orientation <= 8) {
            add("asks to be shown flipped or turned (Orientation " + orientation + "). Its pixels are used in their "
                    + "stored order, as in ImageJ: check that the result is not mirrored.");
        }
    }

    private static boolean isGreyRamp(long[] map) {
        int levels = map.length / 3;
        for (int entry = 0; levels > 1 && entry < map.length; entry++) {
            // Some programs fill only the high byte, and some only the low one.
            long level = 65535L * (entry % levels) / (levels - 1);
            if (Math.abs(map[entry] - level) > 255 && map[entry] != level >> 8) {
                return false;
            }
        }
        return true;
    }

    private void add(String warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }
}
