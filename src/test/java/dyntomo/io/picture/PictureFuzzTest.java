package dyntomo.io.picture;

import static dyntomo.io.picture.Pictures.bytes;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.fuzz.FuzzContract;
import dyntomo.io.PictureFile;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

class PictureFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        ImagePlus stack = IJ.createHyperStack("stack", 3, 2, 1, 2, 2, 16);
        stack.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {-5, 0.5}, "value");
        stack.getCalibration().setUnit("mm");
        stack.setProp("name", "value");
        BufferedImage noise = Pictures.noise(20, 18);
        byte[] strip = TiffBuilder.deflated(new byte[24]);
        String parts = "<TiffData IFD=\"1\"><UUID FileName=\"a\">urn:uuid:1</UUID></TiffData>"
                + "<TiffData IFD=\"0\" FirstT=\"1\"/>";
        return List.of(
                Files.readAllBytes(Fixtures.save(stack, folder.resolve("stack.tif"))),
                Pictures.compressed(noise, "LZW", 0),
                Pictures.compressed(noise, "PackBits", 16),
                new TiffBuilder(ByteOrder.BIG_ENDIAN, true)
                        .page(3, 4, 32, List.of(strip, strip), Map.of(259, 8, 278, 2, 317, 3, 339, 3))
                        .plain(1, Map.of(254, 1))
                        .bytes(),
                new TiffBuilder()
                        .page(3, 2, 12, List.of(new byte[5], new byte[5]), Map.of(278, 1))
                        .bytes(),
                Pictures.numbered(2, Pictures.ome("SizeT=\"2\" DimensionOrder=\"XYTZC\" PhysicalSizeX=\"2\"", parts)),
                Pictures.numbered(4, "{\"shape\": [2, 2, 1, 2], \"axes\": \"ZTYX\"}"),
                Pictures.png(
                        2,
                        8,
                        0,
                        TiffBuilder.deflated(bytes(0, 1, 2)),
                        Pictures.chunk(
                                "eXIf",
                                new TiffBuilder().plain(0, Map.of(274, 6)).bytes())));
    }

    @Override
    protected void read(Path file) {
        PictureFile picture = PictureFile.open(file);
        assertEquals(picture.image().getStackSize(), picture.planes().shape().planes());
        Pictures.values(picture);
    }
}
