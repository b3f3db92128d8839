package dyntomo.scan;

import dyntomo.base.BadInputException;

/**
 * Line integrals with their geometry. X is the bin, Y the view, Z the detector row and T the frame. A value that is not
 * finite was not measured.
 */
public record Scan(Hyperstack sinograms, Geometry geometry) {
    public Scan {
        Shape shape = sinograms.shape();
        Angles angles = geometry.angles();
        if (shape.width() != geometry.detector().bins()) {
            throw new BadInputException("The scan has " + shape.width() + " bins, but its geometry is for "
                    + geometry.detector().bins() + ". After cropping or scaling a scan, set its geometry again, "
                    + "with pitch and axis.");
        }
        if (angles.views() != shape.height() || (angles.rows() != 1 && angles.rows() != shape.steps())) {
            throw new BadInputException("The scan has " + shape.steps() + " frames of " + shape.height()
                    + " views, but its geometry has " + angles.rows() + " rows of " + angles.views()
                    + " angles. After removing frames or views, set its geometry again with the angles that remain.");
        }
    }

    public Shape shape() {
        return sinograms.shape();
    }
}
