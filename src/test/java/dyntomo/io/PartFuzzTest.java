package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.fuzz.FuzzContract;
import dyntomo.parts.Piece;
import dyntomo.parts.Tiling;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damages the first of two parts in a job that takes both formats. Only the older may let changed pixels through. */
class PartFuzzTest extends FuzzContract {
    private static final Tiling TILING = Tiling.byRows(new Shape(2, 2, 2, 3), 1);
    private static final Hyperstack PLANES =
            Hyperstack.of(new Shape(2, 2, 1, 3), plane -> new float[] {plane, 0.5f, -2, 7});
    private static final String TABLE = "row,misfit\n1,0.25\n1,1E-7\n";
    private static final Piece PIECE = new Piece(List.of(PLANES, PLANES), Table.parse(TABLE));

    private byte[] checked = new byte[0];

    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        parts(folder).keep(0, PIECE);
        parts(folder).keep(1, PIECE);
        checked = Files.readAllBytes(folder.resolve("part-0.raw"));
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(plain);
        for (int count : new int[] {2, 3, 4}) {
            out.writeInt(count);
        }
        for (int plane = 0; plane < 6; plane++) {
            for (float value : PLANES.plane(plane % 3)) {
                out.writeFloat(value);
            }
        }
        out.write(TABLE.getBytes(StandardCharsets.UTF_8));
        return List.of(checked, plain.toByteArray());
    }

    @Override
    protected void read(Path file) throws IOException {
        Files.copy(file, file.resolveSibling("part-0.raw"), StandardCopyOption.REPLACE_EXISTING);
        Piece whole = parts(file.getParent())
                .completed(
                        left -> {
                            if (!left.isEmpty()) {
                                assertEquals(List.of(0), left);
                                throw new BadInputException("The part is to be solved again.");
                            }
                        },
                        all -> all,
                        Progress.NONE);
        whole.layers().forEach(Movie::copyOf);
        byte[] bytes = Files.readAllBytes(file);
        if (bytes[0] == 0) {
            assertFalse(new String(bytes, StandardCharsets.ISO_8859_1).contains("DTP"));
        } else {
            assertArrayEquals(checked, bytes);
        }
    }

    @Test
    void damageAfterTheCheckStopsTheJoining(@TempDir Path folder) throws IOException {
        samples(folder);
        Piece whole = parts(folder).completed(left -> assertTrue(left.isEmpty()), all -> all, Progress.NONE);
        assertArrayEquals(PLANES.plane(0), whole.images().plane(0));
        checked[24] ^= 1;
        Files.write(folder.resolve("part-0.raw"), checked);
        Fixtures.assertRefused("same command again", () -> whole.images().plane(0));
    }

    private static StoredParts parts(Path folder) {
        return new StoredParts(folder, TILING, "order", false);
    }
}
