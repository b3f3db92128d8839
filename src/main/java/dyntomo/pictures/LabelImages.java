package dyntomo.pictures;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Labels as a coloured image, and as ImageJ's selections. */
public final class LabelImages {
    private static final int COLOURS = 256;

    private LabelImages() {}

    /** An image with the calibration of the one that was segmented. 0 is black. */
    public static ImagePlus of(ImagePlus source, Hyperstack labels, int highest) {
        ImagePlus image = Images.of(source.getShortTitle() + "-labels", labels);
        Calibration calibration = source.getCalibration().copy();
        calibration.disableDensityCalibration();
        calibration.setValueUnit("label");
        image.setCalibration(calibration);
        byte[][] channels = new byte[3][COLOURS];
        for (int label = 1; label < COLOURS; label++) {
            channels[0][label] = (byte) colour(label).getRed();
            channels[1][label] = (byte) colour(label).getGreen();
            channels[2][label] = (byte) colour(label).getBlue();
        }
        LUT table = new LUT(channels[0], channels[1], channels[2]);
        image.getProcessor().setColorModel(table);
        image.getStack().setColorModel(table);
        image.setDisplayRange(0, Math.max(COLOURS - 1, highest));
        return image;
    }

    /** The outline of each label in each plane, named after the label and tied to the plane. */
    public static List<Roi> outlines(Hyperstack labels, Progress progress) {
        Shape shape = labels.shape();
        List<Roi> outlines = new ArrayList<>();
        for (int index = 0; index < shape.planes(); index++) {
            progress.update("Outlining", (double) index / shape.planes());
            float[] plane = labels.plane(index);
            int slice = index % shape.slices() + 1;
            int frame = index / shape.slices() + 1;
            bounds(plane, shape.width()).forEach((label, box) -> {
                Roi outline = outline(plane, shape.width(), label, box);
                outline.setName("label-" + label + "-z" + slice + (shape.frames() > 1 ? "-t" + frame : ""));
                outline.setStrokeColor(colour(label));
                if (shape.frames() > 1) {
                    outline.setPosition(1, slice, frame);
                } else {
                    outline.setPosition(slice);
                }
                outlines.add(outline);
            });
        }
        return outlines;
    }

    private static Map<Integer, Rectangle> bounds(float[] plane, int width) {
        Map<Integer, Rectangle> bounds = new TreeMap<>();
        for (int pixel = 0; pixel < plane.length; pixel++) {
            if (plane[pixel] > 0) {
                bounds.merge((int) plane[pixel], new Rectangle(pixel % width, pixel / width, 1, 1), Rectangle::union);
            }
        }
        return bounds;
    }

    private static Roi outline(float[] plane, int width, int label, Rectangle box) {
        ByteProcessor mask = new ByteProcessor(box.width, box.height);
        for (int y = 0; y < box.height; y++) {
            for (int x = 0; x < box.width; x++) {
                mask.set(x, y, (int) plane[(box.y + y) * width + box.x + x] == label ? 1 : 0);
            }
        }
        mask.setThreshold(1, 1, ImageProcessor.NO_LUT_UPDATE);
        Roi outline = new ThresholdToSelection().convert(mask);
        outline.setLocation(box.x, box.y);
        return outline;
    }

    private static Color colour(int label) {
        return Color.getHSBColor((float) (label * Numbers.GOLDEN_SECTION % 1), 0.75f, 1);
    }
}
