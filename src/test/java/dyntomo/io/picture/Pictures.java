package dyntomo.io.picture;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.base.BadInputException;
import dyntomo.io.PictureFile;
import dyntomo.scan.Hyperstack;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Files for the tests of this package. */
final class Pictures {
    private Pictures() {}

    static PictureFile open(Path folder, byte[] bytes) throws IOException {
        return PictureFile.open(Files.write(folder.resolve("picture"), bytes));
    }

    static void assertRefused(String words, Path folder, byte[] bytes) {
        String message = assertThrows(BadInputException.class, () -> values(open(folder, bytes)))
                .getMessage();
        assertTrue(message.contains(words) && message.contains("picture "), message);
    }

    /** All planes, end to end. */
    static float[] values(PictureFile file) {
        Hyperstack planes = file.planes();
        int size = planes.shape().planeSize();
        float[] values = new float[size * planes.shape().planes()];
        for (int index = 0; index < planes.shape().planes(); index++) {
            System.arraycopy(planes.plane(index), 0, values, index * size, size);
        }
        return values;
    }

    /** Noise above, and one value below. */
    static BufferedImage noise(int width, int height) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_USHORT_GRAY);
        Random random = new Random(1);
        for (int i = 0; i < width * height; i++) {
            image.getRaster().setSample(i % width, i / width, 0, 2 * i < width * height ? random.nextInt(65536) : 771);
        }
        return image;
    }

    static float[] values(BufferedImage image) {
        float[] values = new float[image.getWidth() * image.getHeight()];
        return image.getRaster().getSamples(0, 0, image.getWidth(), image.getHeight(), 0, values);
    }

    /** As the JDK's encoders write it. */
    static byte[] encoded(BufferedImage image, String format, Consumer<ImageWriteParam> settings) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
        ImageWriteParam parameters = writer.getDefaultWriteParam();
        settings.accept(parameters);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(stream);
            writer.write(null, new IIOImage(image, null, null), parameters);
        }
        return bytes.toByteArray();
    }

    static byte[] compressed(BufferedImage image, String compression, int tile) throws IOException {
        return encoded(image, "tiff", parameters -> {
            parameters.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
            parameters.setCompressionType(compression);
            if (tile > 0) {
                parameters.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
                parameters.setTiling(tile, tile, 0, 0);
            }
        });
    }

    /** Pages that hold their own numbers, with a description on the first. */
    static byte[] numbered(int pages, String description) {
        TiffBuilder builder = new TiffBuilder();
        for (int page = 0; page < pages; page++) {
            builder.plain(page, page == 0 ? Map.of(270, description) : Map.of());
        }
        return builder.bytes();
    }

    static String ome(String attributes, String parts) {
        return "<?xml version=\"1.0\"?><OME UUID=\"urn:uuid:1\"><Image><Pixels " + attributes + ">" + parts
                + "</Pixels></Image></OME>";
    }

    /** A PNG of one row, whose compressed data are given. */
    static byte[] png(int width, int bits, int colourType, byte[] data, byte[]... chunks) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(new byte[] {(byte) 137, 'P', 'N', 'G', 13, 10, 26, 10});
        ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(1);
        out.writeBytes(
                chunk("IHDR", header.put((byte) bits).put((byte) colourType).array()));
        for (byte[] chunk : chunks) {
            out.writeBytes(chunk);
        }
        out.writeBytes(chunk("IDAT", data));
        out.writeBytes(chunk("IEND", new byte[0]));
        return out.toByteArray();
    }

    static byte[] chunk(String type, byte[] data) {
        ByteBuffer bytes = ByteBuffer.allocate(data.length + 12).putInt(data.length);
        bytes.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
        CRC32 sum = new CRC32();
        sum.update(bytes.array(), 4, data.length + 4);
        return bytes.putInt((int) sum.getValue()).array();
    }

    static byte[] bytes(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return bytes;
    }
}
