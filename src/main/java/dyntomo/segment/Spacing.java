package dyntomo.segment;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;

/** The distances between voxels along X, Y and Z, in one unit. */
public record Spacing(double x, double y, double z) {
    public static final Spacing CUBIC = new Spacing(1, 1, 1);

    public Spacing {
        double least = Math.min(x, Math.min(y, z));
        double most = Math.max(x, Math.max(y, z));
        if (!(least > 0 && Double.isFinite(most))) {
            throw new BadInputException("The voxels measure " + Numbers.text(x) + " x " + Numbers.text(y) + " x "
                    + Numbers.text(z) + ". Give each side a size above 0 in Image > Properties.");
        }
    }

    /** The longer side of a pixel within a slice. */
    double pixel() {
        return Math.max(x, y);
    }

    double volume() {
        return x * y * z;
    }
}
