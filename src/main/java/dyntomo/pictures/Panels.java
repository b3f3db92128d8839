package dyntomo.pictures;

import dyntomo.io.Images;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.TextRoi;
import java.awt.Color;
import java.awt.Font;
import java.util.List;

/** Planes side by side in one image, each under a caption. */
public final class Panels {
    private Panels() {}

    public static ImagePlus of(String title, Hyperstack planes, List<String> captions) {
        Shape shape = planes.shape();
        int width = shape.width() * shape.planes();
        Movie row = new Movie(new Shape(width, shape.height(), 1, 1));
        Overlay overlay = new Overlay();
        for (int panel = 0; panel < shape.planes(); panel++) {
            float[] plane = planes.plane(panel);
            for (int line = 0; line < shape.height(); line++) {
                System.arraycopy(
                        plane, line * shape.width(), row.plane(0), line * width + panel * shape.width(), shape.width());
            }
            Roi caption = new TextRoi(
                    panel * shape.width() + 4, 2, captions.get(panel), new Font(Font.SANS_SERIF, Font.PLAIN, 14));
            caption.setStrokeColor(Color.YELLOW);
            overlay.add(caption);
        }
        ImagePlus image = Images.of(title, row);
        image.setOverlay(overlay);
        return image;
    }
}
