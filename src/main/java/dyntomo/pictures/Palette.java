package dyntomo.pictures;

import java.awt.Color;

/** Colours that people with any kind of colour vision can tell apart, after M. Okabe and K. Ito. */
final class Palette {
    private static final int[] COLOURS = {0xe69f00, 0x56b4e9, 0x009e73, 0xcc79a7, 0xd55e00};

    private Palette() {}

    static Color of(int index) {
        return new Color(COLOURS[index % COLOURS.length]);
    }
}
