package dyntomo.io;

import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A file of grey pictures, read plane by plane. */
public final class PictureFile {
    private final ImagePlus image;

    private PictureFile(ImagePlus image) {
        this.image = image;
    }

    public static PictureFile open(Path path) {
        return new PictureFile(Tiffs.open(path));
    }

    /** The calibrated values. Several channels are refused. */
    public Hyperstack planes() {
        return Images.planes(image);
    }

    /** ImageJ's properties, in the order of their names. */
    public Map<String, String> properties() {
        return ImageProperties.of(image);
    }

    public Calibration calibration() {
        return image.getCalibration();
    }

    /** What the file says about its image that was not honoured. */
    public List<String> warnings() {
        return List.of();
    }

    /** A virtual stack of the calibrated values. */
    public ImagePlus image() {
        return image;
    }
}
