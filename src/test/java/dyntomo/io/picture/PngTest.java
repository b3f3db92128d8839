package dyntomo.io.picture;

import static dyntomo.io.picture.Pictures.bytes;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import javax.imageio.ImageWriteParam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PngTest {
    @TempDir
    Path folder;

    @Test
    void storedValuesAreExactAtEveryDepth() throws IOException {
        byte[] gamma = Pictures.chunk("gAMA", bytes(0, 0, 0xb1, 0x8f));
        byte[] clear = Pictures.chunk("tRNS", bytes(0, 1));
        Map<Integer, float[]> expected = Map.of(
                1,
                new float[] {1, 0},
                2,
                new float[] {2, 1},
                4,
                new float[] {9, 12},
                8,
                new float[] {0x9c, 1},
                16,
                new float[] {0x9c01, 0x0203});
        for (int bits : expected.keySet()) {
            byte[] row = Arrays.copyOf(bytes(0, 0x9c, 1, 2, 3), 1 + (2 * bits + 7) / 8);
            assertArrayEquals(
                    expected.get(bits), read(Pictures.png(2, bits, 0, TiffBuilder.deflated(row), gamma, clear)));
        }
        BufferedImage image = Pictures.noise(21, 13);
        byte[] interlaced =
                Pictures.encoded(image, "png", settings -> settings.setProgressiveMode(ImageWriteParam.MODE_DEFAULT));
        assertArrayEquals(Pictures.values(image), read(interlaced));
    }

    @Test
    void colourIsReadOnlyIfItIsGrey() throws IOException {
        byte[] palette = Pictures.chunk("PLTE", bytes(200, 200, 200, 10, 10, 10, 1, 2, 3));
        assertArrayEquals(new float[] {10, 200}, read(row(2, 3, bytes(0, 1, 0), palette)));
        assertArrayEquals(new float[] {7}, read(row(1, 2, bytes(0, 7, 7, 7))));
        assertArrayEquals(new float[] {7}, read(row(1, 4, bytes(0, 7, 255))));
        assertArrayEquals(new float[] {7}, read(row(1, 6, bytes(0, 7, 7, 7, 255))));
        Pictures.assertRefused("RGB", folder, row(2, 3, bytes(0, 1, 2), palette));
        Pictures.assertRefused("damaged", folder, row(2, 3, bytes(0, 1, 3), palette));
        Pictures.assertRefused("RGB", folder, row(1, 2, bytes(0, 7, 7, 8)));
        Pictures.assertRefused("transparent", folder, row(1, 4, bytes(0, 7, 9)));
    }

    @Test
    void everyChangedOrMissingByteIsNoticed() throws IOException {
        byte[] sound = row(3, 0, bytes(0, 1, 2, 3));
        for (int at = 0; at < sound.length; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= 4;
            Pictures.assertRefused("damaged", folder, changed);
            Pictures.assertRefused("damaged", folder, Arrays.copyOf(sound, at));
        }
        Pictures.assertRefused("damaged", folder, row(3, 0, bytes(0, 1, 2)));
        byte[] wrongSum = TiffBuilder.deflated(bytes(0, 1, 2, 3));
        wrongSum[wrongSum.length - 1]++;
        Pictures.assertRefused("damaged", folder, Pictures.png(3, 8, 0, wrongSum));
    }

    @Test
    void framesAndOrientationAreNotDroppedInSilence() throws IOException {
        byte[] frames = Pictures.chunk("acTL", bytes(0, 0, 0, 2, 0, 0, 0, 0));
        Pictures.assertRefused("animated", folder, row(1, 0, bytes(0, 1), frames));
        byte[] exif = Pictures.chunk(
                "eXIf", new TiffBuilder().plain(0, Map.of(274, 6)).bytes());
        assertTrue(Pictures.open(folder, row(1, 0, bytes(0, 1), exif))
                .warnings()
                .get(0)
                .contains("Orientation 6"));
    }

    private static byte[] row(int width, int colourType, byte[] row, byte[]... chunks) throws IOException {
        return Pictures.png(width, 8, colourType, TiffBuilder.deflated(row), chunks);
    }

    private float[] read(byte[] file) throws IOException {
        return Pictures.values(Pictures.open(folder, file));
    }
}
