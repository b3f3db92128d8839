package dyntomo.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded damage of the kinds that disks, transfers and editors do. */
final class Mutations {
    private static final List<String> WORDS = List.of(
            "-1",
            "0",
            "2147483647",
            "99999999999",
            "1e999",
            "1e-400",
            "NaN",
            ",",
            ";",
            ":",
            "=",
            "\t",
            "\n",
            "\r",
            " ",
            "[",
            "]",
            "\"",
            "%",
            "#",
            ".",
            "-",
            "\0",
            "°",
            "rad",
            "\uFEFF");
    private static final int[] NUMBERS = {0, 1, -1, 255, 65535, 1 << 16, 1 << 24, Integer.MAX_VALUE, Integer.MIN_VALUE};

    private Mutations() {}

    /** A copy with one to three changes. */
    static byte[] of(byte[] sample, Random random) {
        byte[] bytes = sample.clone();
        for (int left = 1 + random.nextInt(3); left > 0 && bytes.length > 0; left--) {
            bytes = once(bytes, random);
        }
        return bytes;
    }

    private static byte[] once(byte[] bytes, Random random) {
        // Headers are small and lie at either end, so the ends get more than their share.
        int near = random.nextInt(Math.min(bytes.length, 300));
        int at = new int[] {near, bytes.length - 1 - near, random.nextInt(bytes.length)}[random.nextInt(3)];
        int length = Math.min(bytes.length - at, 1 + random.nextInt(1 << random.nextInt(9)));
        byte[] run = Arrays.copyOfRange(bytes, at, at + length);
        byte[] word = WORDS.get(random.nextInt(WORDS.size())).getBytes(StandardCharsets.UTF_8);
        return switch (random.nextInt(10)) {
            case 0 -> spliced(bytes, at, 1, new byte[] {(byte) (bytes[at] ^ 1 << random.nextInt(8))}, 1);
            case 1 -> spliced(bytes, at, 1, new byte[] {(byte) random.nextInt()}, 1);
            case 2 -> spliced(bytes, at, length, new byte[length], 1);
            case 3 -> spliced(bytes, at, length, run, 0);
            case 4 -> spliced(bytes, at, length, run, 2 + random.nextInt(1 << random.nextInt(11)));
            case 5 -> spliced(bytes, at, bytes.length - at, run, 0);
            case 6 -> spliced(bytes, at, 0, word, 1);
            case 7 -> spliced(bytes, at, 1, word, 1 + random.nextInt(1 << random.nextInt(14)));
            default -> spliced(bytes, at, Math.min(Integer.BYTES, bytes.length - at), number(random), 1);
        };
    }

    private static byte[] number(Random random) {
        int value = NUMBERS[random.nextInt(NUMBERS.length)];
        value = random.nextBoolean() ? value : Integer.reverseBytes(value);
        return new byte[] {(byte) (value >> 24), (byte) (value >> 16), (byte) (value >> 8), (byte) value};
    }

    private static byte[] spliced(byte[] bytes, int at, int removed, byte[] added, int times) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(bytes, 0, at);
        for (int time = 0; time < times; time++) {
            out.writeBytes(added);
        }
        out.write(bytes, at + removed, bytes.length - at - removed);
        return out.toByteArray();
    }
}
