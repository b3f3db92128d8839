package dyntomo.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    /** Steps of this share of a circle never repeat, and any run of them is spread evenly. */
    public static final double GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?+(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+");
    private static final int CHOICE_DIGITS = 4;

    private Numbers() {}

    /** Reads a finite decimal number with a point. Java's suffixes and hexadecimal forms are not numbers here. */
    public static OptionalDouble parse(String text) {
        String bare = text.strip();
        if (!DECIMAL.matcher(bare).matches()) {
            return OptionalDouble.empty();
        }
        double value = Double.parseDouble(bare);
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** Returns text that {@link #parse} turns back into the same value. */
    public static String text(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-6 && size < 1e15) ? exact.toPlainString() : exact.toString();
    }

    /** Rounds to four digits. A choice is rounded before it is used, so that its printed form repeats the result. */
    public static double rounded(double value) {
        return rounded(value, CHOICE_DIGITS);
    }

    /** Rounds to so many significant digits. */
    public static double rounded(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue()
                : value;
    }

    public static int clamp(int value, int least, int most) {
        return Math.max(least, Math.min(most, value));
    }

    public static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }

    /** Divides, rounding up. */
    public static int partsOf(int total, int partSize) {
        return (total + partSize - 1) / partSize;
    }
}
