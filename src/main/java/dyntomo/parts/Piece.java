package dyntomo.parts;

import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a part gives, or all parts together.
 *
 * @param layers the images, and then any others of the same shape, such as their uncertainty
 * @param table figures, if there are any; those of the parts are listed one after the other
 */
public record Piece(List<Hyperstack> layers, @Nullable Table table) {
    public Piece {
        layers = List.copyOf(layers);
    }

    /** Images and nothing else. */
    public static Piece of(Hyperstack images) {
        return new Piece(List.of(images), null);
    }

    public Hyperstack images() {
        return layers.get(0);
    }
}
