package dyntomo.base;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Reads the value of a key from text, strictly and in the same way everywhere. */
public final class Values {
    private Values() {}

    public static double number(String key, String text) {
        return Numbers.parse(text).orElseThrow(() -> refusal(key, text, "a number with a decimal point, such as 1.5"));
    }

    public static int whole(String key, String text) {
        double value = Numbers.parse(text).orElse(Double.NaN);
        if (value != (int) value) {
            throw refusal(key, text, "a whole number of at most " + Integer.MAX_VALUE);
        }
        return (int) value;
    }

    public static boolean flag(String key, String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw refusal(key, text, "true or false");
        };
    }

    public static <E extends Enum<?>> E choice(String key, String text, List<E> choices) {
        return choices.stream()
                .filter(choice -> Words.same(choice.name(), text))
                .findFirst()
                .orElseThrow(() -> refusal(
                        key, text, choices.stream().map(Words::of).collect(Collectors.joining(", ", "one of ", ""))));
    }

    private static BadInputException refusal(String key, String text, String wanted) {
        return new BadInputException(key + "=" + BadInputException.quote(text) + " is not valid. Give " + wanted + ".");
    }
}
