package dyntomo.pictures;

import dyntomo.base.Threads;
import dyntomo.io.Images;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.tubes.SliceRays;
import dyntomo.tubes.Tube;
import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Plot;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.process.FloatPolygon;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Pictures by which a person can judge tracked tubes. */
public final class TubePictures {

    private TubePictures() {}

    /** Each view as a radiograph, with the slices from top to bottom, under the outlines of the tubes. */
    public static ImagePlus outlines(Scan scan, List<Tube> tubes) {
        Shape shape = scan.shape();
        Movie radiographs = new Movie(new Shape(shape.width(), shape.steps(), shape.height(), 1));
        for (int slice = 0; slice < shape.steps(); slice++) {
            float[] plane = scan.sinograms().plane(slice);
            for (int view = 0; view < shape.height(); view++) {
                System.arraycopy(
                        plane, view * shape.width(), radiographs.plane(view), slice * shape.width(), shape.width());
            }
        }
        List<SliceRays> rays = Threads.map(shape.steps(), slice -> new SliceRays(scan.geometry(), slice, 1));
        Overlay overlay = new Overlay();
        for (int index = 0; index < tubes.size(); index++) {
            for (int view = 0; view < shape.height(); view++) {
                Roi outline = outline(tubes.get(index), rays, view, shape.width());
                outline.setStrokeColor(Palette.of(index));
                outline.setPosition(view + 1);
                overlay.add(outline, "tube " + (index + 1));
            }
        }
        ImagePlus image = Images.of("Tube outlines", radiographs);
        image.setOverlay(overlay);
        return image;
    }

    /** The radius along each tube, in a band of two standard deviations. */
    public static ImagePlus radii(List<Tube> tubes, int slices, String unit) {
        Plot plot = new Plot("Tube radius", "Slice", "Radius (" + unit + ")");
        double top = Double.MIN_NORMAL;
        for (int index = 0; index < tubes.size(); index++) {
            Tube tube = tubes.get(index);
            double[] places = IntStream.rangeClosed(tube.first() + 1, tube.end())
                    .asDoubleStream()
                    .toArray();
            for (int deviations : new int[] {0, -2, 2}) {
                double[] radii = IntStream.range(0, places.length)
                        .mapToDouble(at -> tube.sections().get(at).radius()
                                + deviations * tube.deviations().get(at)[2])
                        .toArray();
                plot.setColor(Palette.of(index));
                plot.setLineWidth(deviations == 0 ? 3 : 1);
                plot.add("line", places, radii);
                top = Math.max(top, Arrays.stream(radii).max().orElse(0));
            }
        }
        plot.setLimits(0, slices + 1, 0, tubes.isEmpty() ? 1 : 1.1 * top);
        return plot.getImagePlus();
    }

    private static Roi outline(Tube tube, List<SliceRays> rays, int view, int bins) {
        FloatPolygon polygon = new FloatPolygon();
        for (int side = 0; side < 2; side++) {
            for (int step = 0; step < tube.sections().size(); step++) {
                int slice = side == 0 ? tube.first() + step : tube.end() - 1 - step;
                if (view * bins < rays.get(slice).count()) {
                    polygon.addPoint(rays.get(slice).shadow(tube.at(slice), view)[side] + 0.5, slice + 0.5);
                }
            }
        }
        return new PolygonRoi(polygon, Roi.POLYGON);
    }
}
