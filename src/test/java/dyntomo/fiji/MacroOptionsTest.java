package dyntomo.fiji;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MacroOptionsTest {
    @Test
    void bracketsQuotesAndBareFlagsAreRead() {
        assertEquals(
                List.of(
                        Map.entry("a", "x [1].csv"),
                        Map.entry("b", "1.5"),
                        Map.entry("c", "true"),
                        Map.entry("d", "p q"),
                        Map.entry("e", "")),
                MacroOptions.parse(" a=[x [1].csv]  b=1.5 c d='p q' e= "));
        Fixtures.assertRefused("options", () -> MacroOptions.parse("a=[never closed"));
    }

    @Test
    void anyRecordedValueComesBack() {
        Random random = new Random(5);
        String alphabet = "ab =['\\\"é/:";
        for (int trial = 0; trial < 1000; trial++) {
            List<Map.Entry<String, String>> options = IntStream.range(0, random.nextInt(4))
                    .mapToObj(index -> Map.entry(
                            "key" + index,
                            random.ints(random.nextInt(8), 0, alphabet.length())
                                    .mapToObj(at -> alphabet.substring(at, at + 1))
                                    .collect(Collectors.joining())))
                    .toList();
            assertEquals(
                    options,
                    MacroOptions.parse(options.stream()
                            .map(option -> option.getKey() + "=[" + option.getValue() + "]")
                            .collect(Collectors.joining(" "))));
        }
    }
}
