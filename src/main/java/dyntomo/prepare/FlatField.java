package dyntomo.prepare;

import dyntomo.base.BadInputException;
import dyntomo.linalg.Vectors;

/** Flat and dark correction of one detector row, with the logarithm. */
public final class FlatField {
    private final float[] flat;
    private final float[] dark;

    /**
     * Takes a value of each for every bin.
     *
     * @param flat the counts with the beam on and no object
     * @param dark the counts with the beam off
     */
    public FlatField(float[] flat, float[] dark) {
        if (flat.length != dark.length) {
            throw new BadInputException("The flat has " + flat.length + " bins, but the dark has " + dark.length
                    + ". Give both from the same detector.");
        }
        this.flat = flat.clone();
        this.dark = dark.clone();
    }

    /** Corrects views x bins. The result is NaN where counts or flat are not finite, or not above the dark level. */
    public float[] lineIntegrals(float[] countsPlane) {
        float[] integrals = new float[countsPlane.length];
        for (int ray = 0; ray < integrals.length; ray++) {
            int bin = ray % flat.length;
            double passed = (double) countsPlane[ray] - dark[bin];
            double sent = (double) flat[bin] - dark[bin];
            // y = -ln((I - D) / (F - D))
            boolean measured = passed > 0 && sent > 0 && Double.isFinite(passed + sent);
            integrals[ray] = measured ? (float) StrictMath.log(sent / passed) : Float.NaN;
        }
        return integrals;
    }

    /** The usual counts of a ray that meets nothing. */
    public double openBeam() {
        return Medians.of(Vectors.minus(Vectors.toDoubles(flat), Vectors.toDoubles(dark)));
    }
}
