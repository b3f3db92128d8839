package dyntomo.io;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import ij.io.TiffEncoder;
import ij.process.LUT;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Writes TIFF files through ImageJ's own encoder, without its dialogs. */
public final class Tiffs {
    private Tiffs() {}

    public static void write(ImagePlus image, OutputStream stream) throws IOException {
        FileInfo info = image.getFileInfo();
        info.description = new FileSaver(image).getDescriptionString();
        info.properties = image.getPropertiesAsArray();
        if (image instanceof CompositeImage composite) {
            LUT[] tables = composite.getLuts();
            info.channelLuts = Arrays.stream(tables).map(LUT::getBytes).toArray(byte[][]::new);
            info.displayRanges = Arrays.stream(tables)
                    .flatMapToDouble(table -> DoubleStream.of(table.min, table.max))
                    .toArray();
        }
        if (image.getNChannels() > 1 && !image.getStack().isVirtual()) {
            info.sliceLabels = image.getStack().getSliceLabels();
        }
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
