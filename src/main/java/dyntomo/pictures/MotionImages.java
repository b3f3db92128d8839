package dyntomo.pictures;

import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.SliceSpacing;
import dyntomo.motion.MotionField;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A motion field as images, with the calibration of the series that it came from. */
public final class MotionImages {
    /** Sides of a voxel within this factor are of a like size. */
    private static final double LIKE_SIZE = 10;

    private MotionImages() {}

    /** The field's two or three channels, whose planes it shares. It is a virtual stack if they lie in files. */
    public static ImagePlus flow(ImagePlus series, MotionField field) {
        return channels(series, "motion", field.channels(), field.channels().size() > 2 ? "voxel" : "pixel", List.of());
    }

    /** A displacement, with arrows as long as it is or long enough to see. */
    public static ImagePlus displacement(ImagePlus series, MotionField field) {
        ImagePlus image = channels(
                series,
                "displacement",
                field.channels(),
                field.channels().size() > 2 ? "voxel" : "pixel",
                List.of("right", "down", "deeper"));
        Arrows arrows = new Arrows(field);
        image.setOverlay(arrows.overlay(arrows.fittingScale(), 1));
        return image;
    }

    /** A strain, in blue where the material is squeezed and in red where it is stretched. */
    public static ImagePlus strain(ImagePlus series, List<Movie> strain) {
        ImagePlus grey = channels(series, "strain", strain, "strain", List.of("xx", "yy", "xy", "zz", "xz", "yz"));
        byte[][] colours = new byte[3][256];
        for (int level = 0; level < 256; level++) {
            colours[0][level] = (byte) Math.min(255, 2 * level);
            colours[2][level] = (byte) Math.min(255, 2 * (255 - level));
            colours[1][level] = (byte) (2 * Math.min(level, 255 - level));
        }
        CompositeImage image = new CompositeImage(grey, CompositeImage.COLOR);
        LUT table = new LUT(colours[0], colours[1], colours[2]);
        table.min = grey.getDisplayRangeMin();
        table.max = grey.getDisplayRangeMax();
        IntStream.rangeClosed(1, strain.size()).forEach(channel -> image.setChannelLut((LUT) table.clone(), channel));
        return image;
    }

    private static ImagePlus channels(
            ImagePlus series, String suffix, List<Movie> channels, String unit, List<String> names) {
        Shape shape = channels.get(0).shape();
        int count = channels.size();
        Hyperstack planes = Hyperstack.of(
                new Shape(shape.width(), shape.height(), count * shape.slices(), shape.frames()),
                index -> channels.get(index % count).plane(index / count));
        boolean inMemory = channels.stream().allMatch(Movie::isInMemory);
        ImageStack stack = new ImageStack(shape.width(), shape.height());
        float largest = Float.MIN_NORMAL;
        for (int index = 0; index < planes.shape().planes(); index++) {
            float[] plane = planes.plane(index);
            if (inMemory) {
                stack.addSlice(names.isEmpty() ? null : names.get(index % count), plane);
            }
            for (float value : plane) {
                largest = Math.max(largest, Math.abs(value));
            }
        }
        String title = series.getShortTitle() + "-" + suffix;
        ImagePlus image = inMemory ? new ImagePlus(title, stack) : Images.virtual(title, planes);
        image.setDimensions(count, shape.slices(), shape.frames());
        image.setOpenAsHyperStack(true);
        calibrate(image, series, unit);
        image.setDisplayRange(-largest, largest);
        return image;
    }

    /**
     * Length per unit of time, or per frame if the interval is unknown. Along Z, it is length per unit of depth.
     *
     * @param depth how many pixel widths apart a volume's slices lie
     */
    public static ImagePlus speed(ImagePlus series, MotionField field, double depth) {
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
                field.speed(
                        calibration.pixelWidth / interval,
                        calibration.pixelHeight / interval,
                        depth * calibration.pixelWidth / interval));
        calibrate(image, series, calibration.getUnit() + "/" + per);
        return image;
    }

    /**
     * How many pixel widths apart the slices lie. ImageJ gives a depth of 1 when none was stated, so that is believed
     * only if the pixels are of a like size. Otherwise the voxels are taken for cubes, with a warning.
     */
    public static double depth(ImagePlus series, Progress progress) {
        Calibration calibration = series.getCalibration();
        double width = Math.abs(calibration.pixelWidth);
        Optional<Double> stated = SliceSpacing.stated(calibration, calibration.getXUnit(), width);
        double depth = stated.orElse(1.0) / width;
        if (stated.isPresent() ? Double.isFinite(depth) : Math.max(depth, 1 / depth) <= LIKE_SIZE) {
            return depth;
        }
        progress.warn("The image states no voxel depth, so its voxels are taken for cubes. If they are not, give the "
                + "depth in Image > Properties.");
        return 1;
    }

    private static void calibrate(ImagePlus image, ImagePlus series, String valueUnit) {
        Calibration calibration = series.getCalibration().copy();
        calibration.disableDensityCalibration();
        calibration.setValueUnit(valueUnit);
        image.setCalibration(calibration);
    }
}
