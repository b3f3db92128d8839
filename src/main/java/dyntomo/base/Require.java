package dyntomo.base;

import org.jspecify.annotations.Nullable;

/** The checks of single values. Each lets through a value that was left out. */
public final class Require {
    private Require() {}

    public static void finite(String key, @Nullable Double value) {
        if (value != null && !Double.isFinite(value)) {
            throw refusal(key, value, "a finite number");
        }
    }

    public static void positive(String key, @Nullable Double value) {
        if (value != null && !(value > 0 && Double.isFinite(value))) {
            throw refusal(key, value, "a number above 0");
        }
    }

    public static void notNegative(String key, @Nullable Double value) {
        if (value != null && !(value >= 0 && Double.isFinite(value))) {
            throw refusal(key, value, "0 or more");
        }
    }

    public static void within(String key, @Nullable Number value, double least, double most) {
        if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
            throw refusal(
                    key, value.doubleValue(), "a number from " + Numbers.text(least) + " to " + Numbers.text(most));
        }
    }

    private static BadInputException refusal(String key, double value, String wanted) {
        return new BadInputException(key + "=" + Numbers.text(value) + " is out of range. Give " + wanted + ".");
    }
}
