package dyntomo.io;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads what is stored with an image. */
final class ImageProperties {
    private ImageProperties() {}

    /** In the order of their names. ImageJ's TIFF Virtual Stack leaves them in the file's description. */
    static Map<String, String> of(ImagePlus image) {
        Map<String, String> found = new TreeMap<>();
        FileInfo file = image.getOriginalFileInfo();
        if (file != null && image.getStack().isVirtual()) {
            add(file.properties, found);
        }
        add(image.getPropertiesAsArray(), found);
        return found;
    }

    private static void add(String @Nullable [] pairs, Map<String, String> found) {
        for (int index = 0; pairs != null && index + 1 < pairs.length; index += 2) {
            found.put(pairs[index], pairs[index + 1]);
        }
    }
}
