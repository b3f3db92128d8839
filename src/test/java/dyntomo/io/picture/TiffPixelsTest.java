package dyntomo.io.picture;

import static dyntomo.io.picture.Pictures.bytes;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.io.PictureFile;
import dyntomo.scan.Hyperstack;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TiffPixelsTest {
    private static final List<ByteOrder> ORDERS = List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN);

    @TempDir
    Path folder;

    /** A row of bit patterns, and the values that they stand for. */
    private record Row(int bits, int format, long[] patterns, float... values) {}

    @Test
    void everyTypeGivesItsValuesWithEveryPredictor() throws IOException {
        long[] ends = {1, -1, -2};
        long[] floats = {0x3fc00000, 0xc2f60000L, 0x7fc00000};
        long[] doubles = {Double.doubleToLongBits(0.1), Double.doubleToLongBits(-3e30)};
        for (Row row : List.of(
                new Row(8, 1, ends, 1, 255, 254),
                new Row(8, 2, ends, 1, -1, -2),
                new Row(16, 1, ends, 1, 65535, 65534),
                new Row(16, 2, ends, 1, -1, -2),
                new Row(24, 1, ends, 1, 16777215, 16777214),
                new Row(24, 2, ends, 1, -1, -2),
                new Row(32, 1, ends, 1, 0x1p32f, 0x1p32f),
                new Row(32, 2, ends, 1, -1, -2),
                new Row(64, 1, ends, 1, 0x1p64f, 0x1p64f),
                new Row(64, 2, ends, 1, -1, -2),
                new Row(16, 3, new long[] {0x3e00, 0xfbff, 1, 0x7c00}, 1.5f, -65504, 0x1p-24f, Float.POSITIVE_INFINITY),
                new Row(32, 3, floats, 1.5f, -123, Float.NaN),
                new Row(64, 3, doubles, 0.1f, -3e30f))) {
            for (ByteOrder order : ORDERS) {
                for (int predictor = 1; predictor <= (row.bits == 24 ? 1 : row.format == 3 ? 3 : 2); predictor++) {
                    List<byte[]> strip = List.of(TiffBuilder.deflated(stored(row, order, predictor)));
                    Map<Integer, ?> tags = Map.of(259, 8, 317, predictor, 339, row.format);
                    for (boolean big : new boolean[] {false, true}) {
                        TiffBuilder file =
                                new TiffBuilder(order, big).page(row.values.length, 1, row.bits, strip, tags);
                        assertArrayEquals(row.values, read(file.bytes()), row + " " + order + " " + predictor);
                    }
                }
            }
        }
    }

    private static byte[] stored(Row row, ByteOrder order, int predictor) {
        int size = row.bits / 8;
        int width = row.patterns.length;
        byte[] bytes = new byte[size * width];
        for (int i = 0; i < width; i++) {
            long pattern = row.patterns[i] - (predictor == 2 && i > 0 ? row.patterns[i - 1] : 0);
            for (int rank = 0; rank < size; rank++) {
                int within = order.equals(ByteOrder.BIG_ENDIAN) ? rank : size - 1 - rank;
                bytes[predictor == 3 ? rank * width + i : i * size + within] =
                        (byte) (pattern >> 8 * (size - 1 - rank));
            }
        }
        for (int i = bytes.length - 1; predictor == 3 && i > 0; i--) {
            bytes[i] -= bytes[i - 1];
        }
        return bytes;
    }

    @Test
    void packedRowsBeginAtWholeBytes() throws IOException {
        assertArrayEquals(new float[] {255, 0, 255, 0, 255, 255}, packed(1, Map.of(), 0xa0, 0x60));
        assertArrayEquals(new float[] {255, 0, 255, 0, 255, 255}, packed(1, Map.of(266, 2), 0x05, 0x06));
        assertArrayEquals(new float[] {1, 2, 15, 4, 5, 6}, packed(4, Map.of(), 0x12, 0xf0, 0x45, 0x60));
        assertArrayEquals(
                new float[] {1023, 0, 1, 1, 2, 3}, packed(10, Map.of(), 0xff, 0xc0, 0, 0x04, 0, 0x40, 0x20, 0x0c));
        assertArrayEquals(
                new float[] {0x123, 0x456, 0x789, 0xabc, 0xdef, 1},
                packed(12, Map.of(), 0x12, 0x34, 0x56, 0x78, 0x90, 0xab, 0xcd, 0xef, 0, 0x10));
    }

    private float[] packed(int bits, Map<Integer, ?> tags, int... data) throws IOException {
        return read(
                new TiffBuilder().page(3, 2, bits, List.of(bytes(data)), tags).bytes());
    }

    @Test
    void stripsAndTilesMayLieInAnyOrder() throws IOException {
        float[] values = {1, 2, 3, 4, 5, 6, 7, 8, 9};
        List<byte[]> strips = List.of(bytes(1, 2, 3, 4, 5, 6), bytes(7, 8, 9));
        List<byte[]> tiles = List.of(bytes(1, 2, 4, 5), bytes(3, 0, 6, 0), bytes(7, 8, 0, 0), bytes(9, 0, 0, 0));
        assertArrayEquals(
                values,
                read(new TiffBuilder().page(3, 3, 8, strips, Map.of(278, 2)).bytes()));
        assertArrayEquals(
                values,
                read(new TiffBuilder()
                        .page(3, 3, 8, tiles, Map.of(322, 2, 323, 2))
                        .bytes()));
    }

    @Test
    void whatTheJdkCompressedComesBackOnEveryThread() throws IOException {
        BufferedImage image = Pictures.noise(301, 150);
        for (String compression : List.of("LZW", "Deflate", "ZLib", "PackBits")) {
            for (int tile : new int[] {0, 128}) {
                Hyperstack planes = Pictures.open(folder, Pictures.compressed(image, compression, tile))
                        .planes();
                IntStream.range(0, 4)
                        .parallel()
                        .forEach(run -> assertArrayEquals(Pictures.values(image), planes.plane(0), compression));
            }
        }
    }

    @Test
    void aStripOfTheWrongLengthOrChecksumIsDamaged() throws IOException {
        byte[] sound = TiffBuilder.deflated(bytes(1, 2, 3, 4));
        byte[] wrongSum = sound.clone();
        wrongSum[sound.length - 1]++;
        Map<Integer, List<byte[]>> strips = Map.of(
                8,
                List.of(
                        wrongSum,
                        Arrays.copyOf(sound, sound.length - 2),
                        TiffBuilder.deflated(new byte[3]),
                        TiffBuilder.deflated(new byte[5]),
                        new byte[0]),
                5,
                List.of(bytes(0x80, 0, 0x60, 0x20), bytes(0x80, 0x7f, 0xff, 0xff), new byte[9]),
                32773,
                List.of(bytes(-2, 7), bytes(-4, 7), bytes(3, 1, 2), bytes(-3, 7, 3, 1, 2, 3, 4)),
                1,
                List.of(bytes(1, 2)));
        strips.forEach((compression, list) -> list.forEach(strip ->
                assertRefused("damaged", new TiffBuilder().page(4, 1, 8, List.of(strip), Map.of(259, compression)))));
        assertRefused("damaged", new TiffBuilder().page(2, 3, 8, List.of(bytes(1, 2), bytes(3, 4)), Map.of(278, 1)));
        assertRefused("damaged", new TiffBuilder().plain(1, Map.of(273, 0)));
    }

    @Test
    void whatIsNotReadIsRefusedByName() {
        Map.of(7, "JPEG", 50000, "Zstandard", 34925, "LZMA", 4, "CCITT", 999, "code 999")
                .forEach((code, name) -> assertRefused(name, new TiffBuilder().plain(1, Map.of(259, code))));
        assertRefused("complex", new TiffBuilder().plain(1, Map.of(339, 6)));
        assertRefused("2 channels", new TiffBuilder().plain(1, Map.of(277, 2)));
        assertRefused("ImageDepth", new TiffBuilder().plain(1, Map.of(32997, 2)));
        assertRefused("different sizes", new TiffBuilder().plain(1, Map.of()).plain(1, Map.of(256, 1)));
    }

    private void assertRefused(String words, TiffBuilder file) {
        Pictures.assertRefused(words, folder, file.bytes());
    }

    private float[] read(byte[] file) throws IOException {
        PictureFile opened = Pictures.open(folder, file);
        assertEquals(List.of(), opened.warnings());
        return Pictures.values(opened);
    }
}
