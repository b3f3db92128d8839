package dyntomo.pictures;

import dyntomo.io.Images;
import dyntomo.motion.MotionField;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.util.List;

/** A motion field as images, with the calibration of the series that it came from. */
public final class MotionImages {
    private MotionImages() {}

    /** Two channels, of pixels moved right and pixels moved down. They share the field's planes. */
    public static ImagePlus flow(ImagePlus series, MotionField field) {
        Shape shape = field.right().shape();
        ImageStack stack = new ImageStack(shape.width(), shape.height());
        float largest = Float.MIN_NORMAL;
        for (int plane = 0; plane < shape.planes(); plane++) {
            for (float[] channel :
                    List.of(field.right().plane(plane), field.down().plane(plane))) {
                stack.addSlice(null, channel);
                for (float value : channel) {
                    largest = Math.max(largest, Math.abs(value));
                }
            }
        }
        ImagePlus image = new ImagePlus(series.getShortTitle() + "-motion", stack);
        image.setDimensions(2, shape.slices(), shape.frames());
        image.setOpenAsHyperStack(true);
        calibrate(image, series, "pixel");
        image.setDisplayRange(-largest, largest);
        return image;
    }

    /** Length per unit of time, or per frame if the interval is unknown. Along Z, it is length per unit of depth. */
    public static ImagePlus speed(ImagePlus series, MotionField field) {
        Calibration calibration = series.getCalibration();
        boolean inTime = series.getNFrames() > 1;
        double interval = inTime ? calibration.frameInterval : calibration.pixelDepth;
        String per = inTime ? calibration.getTimeUnit() : calibration.getZUnit();
        if (!(interval > 0 && Double.isFinite(interval)) || !(inTime || calibration.scaled())) {
            interval = 1;
            per = "frame";
        }
        ImagePlus image = Images.of(
                series.getShortTitle() + "-speed",
                field.speed(calibration.pixelWidth / interval, calibration.pixelHeight / interval));
        calibrate(image, series, calibration.getUnit() + "/" + per);
        return image;
    }

    private static void calibrate(ImagePlus image, ImagePlus series, String valueUnit) {
        Calibration calibration = series.getCalibration().copy();
        calibration.disableDensityCalibration();
        calibration.setValueUnit(valueUnit);
        image.setCalibration(calibration);
    }
}
