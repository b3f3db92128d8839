package dyntomo.examples;

import dyntomo.Tomography;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/** Reconstructs from Java, with ImgLib2 images in and out, and no ImageJ. */
public final class ReconstructAnImg {
    private ReconstructAnImg() {}

    /**
     * Takes line integrals of a parallel beam, with the axes bin, view and frame, and returns the frames.
     *
     * @param degrees a row of angles for each frame
     */
    public static <T extends RealType<T>> RandomAccessibleInterval<FloatType> movie(
            RandomAccessibleInterval<T> sinograms, double[][] degrees, int size) {
        Detector detector = new Detector((int) sinograms.dimension(0), 1);
        Geometry geometry = new Geometry(new ParallelBeam(), detector, new Angles(degrees));
        return Tomography.of(sinograms, geometry).withGrid(new Grid(size, 1)).reconstruct();
    }
}
