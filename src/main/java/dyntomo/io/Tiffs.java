package dyntomo.io;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import ij.io.TiffEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Writes TIFF files through ImageJ's own encoder, without its dialogs. */
public final class Tiffs {
    private Tiffs() {}

    public static void write(ImagePlus image, OutputStream stream) throws IOException {
        FileInfo info = image.getFileInfo();
        info.description = new FileSaver(image).getDescriptionString();
        info.properties = image.getPropertiesAsArray();
        if (image.getOverlay() != null) {
            info.overlay = Arrays.stream(image.getOverlay().toArray())
                    .map(RoiEncoder::saveAsByteArray)
                    .toArray(byte[][]::new);
        }
        if (image.getStack() instanceof VirtualStack virtual) {
            info.virtualStack = virtual;
        }
        new TiffEncoder(info).write(stream);
    }
}
