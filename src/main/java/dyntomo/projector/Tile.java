package dyntomo.projector;

import dyntomo.base.Numbers;
import java.util.ArrayList;
import java.util.List;

/** A rectangle of an image's pixels. */
record Tile(int left, int top, int width, int height) {
    /** Cuts an image into tiles of nearly one size, with at most so many pixels along a side. */
    static List<Tile> cover(int width, int height, int side) {
        int across = Numbers.partsOf(width, side);
        int down = Numbers.partsOf(height, side);
        List<Tile> tiles = new ArrayList<>();
        for (int row = 0; row < down; row++) {
            int top = JosephProjector.share(row, down, height);
            int bottom = JosephProjector.share(row + 1, down, height);
            for (int column = 0; column < across; column++) {
                int left = JosephProjector.share(column, across, width);
                tiles.add(new Tile(left, top, JosephProjector.share(column + 1, across, width) - left, bottom - top));
            }
        }
        return tiles;
    }

    Tile transposed() {
        return new Tile(top, left, height, width);
    }
}
