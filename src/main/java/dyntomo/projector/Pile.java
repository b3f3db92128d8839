package dyntomo.projector;

/**
 * The slices that some rows of a cone's detector look through.
 *
 * @param top how far the upper face of the first slice lies above the source
 */
public record Pile(int slices, double top, double thickness) {
    /** The same space in another number of slices. */
    public Pile resized(int count) {
        return new Pile(count, top, thickness * slices / count);
    }
}
