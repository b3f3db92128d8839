package dyntomo.io.scanner;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.poi.poifs.filesystem.DirectoryEntry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** Makes the bytes of a Zeiss file. */
public final class Txrm {
    private final Map<String, byte[]> streams = new LinkedHashMap<>();
    private final int pixels;

    /** A cone with sod=80, sdd=160 and pitch=1.5, which still lacks its pictures. */
    Txrm(int bins, int rows, double[] angles) {
        pixels = bins * rows;
        integer("ImageInfo/NoOfImages", angles.length);
        integer("ImageInfo/ImageWidth", bins);
        integer("ImageInfo/imageheight", rows);
        integer("ImageInfo/DataType", 5);
        integer("ImageInfo/AcquisitionMode", 0);
        integer("ImageInfo/XrayGeometry", 1);
        floats("ImageInfo/PixelSize", 1, view -> 750);
        floats("ImageInfo/Angles", angles.length, view -> angles[view]);
        floats("ImageInfo/StoRADistance", angles.length, view -> -80);
        floats("ImageInfo/DtoRADistance", angles.length, view -> 80);
    }

    /** Two views of 4 x 2 pixels, with no flat. */
    static Txrm small() {
        return new Txrm(4, 2, new double[] {0, 90})
                .view(0, pixel -> 100 * (pixel + 1))
                .view(1, pixel -> 500);
    }

    /** A small file that is read without a warning. */
    public static byte[] example() throws IOException {
        return small().flat(pixel -> 1000).bytes();
    }

    Txrm integer(String name, int value) {
        buffer(name, Integer.BYTES).putInt(value);
        return this;
    }

    Txrm floats(String name, int count, IntToDoubleFunction values) {
        ByteBuffer bytes = buffer(name, Float.BYTES * count);
        for (int index = 0; index < count; index++) {
            bytes.putFloat((float) values.applyAsDouble(index));
        }
        return this;
    }

    /** The picture of a view, from 0. */
    Txrm view(int view, IntToDoubleFunction counts) {
        ByteBuffer bytes = buffer("ImageData" + (view / 100 + 1) + "/Image" + (view + 1), Short.BYTES * pixels);
        for (int pixel = 0; pixel < pixels; pixel++) {
            bytes.putShort((short) Math.round(counts.applyAsDouble(pixel)));
        }
        return this;
    }

    Txrm flat(IntToDoubleFunction counts) {
        return integer("ReferenceData/DataType", 10).floats("ReferenceData/Image", pixels, counts);
    }

    private ByteBuffer buffer(String name, int length) {
        streams.put(name, new byte[length]);
        return ByteBuffer.wrap(streams.get(name)).order(ByteOrder.LITTLE_ENDIAN);
    }

    byte[] bytes() throws IOException {
        try (POIFSFileSystem file = new POIFSFileSystem()) {
            for (Map.Entry<String, byte[]> stream : streams.entrySet()) {
                String[] parts = stream.getKey().split("/", -1);
                DirectoryEntry folder = file.getRoot();
                for (String part : Arrays.copyOf(parts, parts.length - 1)) {
                    folder = folder.hasEntry(part)
                            ? (DirectoryEntry) folder.getEntry(part)
                            : folder.createDirectory(part);
                }
                folder.createDocument(parts[parts.length - 1], new ByteArrayInputStream(stream.getValue()));
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            file.writeFilesystem(bytes);
            return bytes.toByteArray();
        }
    }
}
