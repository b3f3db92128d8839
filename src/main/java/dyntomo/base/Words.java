package dyntomo.base;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;

/** How keys and choices are spelt for users. */
public final class Words {
    private Words() {}

    /** The spelling of a choice: {@code POWER_LAW} is {@code power-law}. */
    public static String of(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The spelling of a key: {@code modelNoise} is {@code model_noise}. */
    public static String key(String fieldName) {
        return fieldName.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    }

    /** The text of an option's value, as a user would type it. */
    public static String text(Object value) {
        if (value instanceof Enum<?> choice) {
            return of(choice);
        }
        return value instanceof Number number ? Numbers.text(number.doubleValue()) : value.toString();
    }

    /** Whether two words differ only in letter case, underscores and hyphens. */
    public static boolean same(String first, String second) {
        return bare(first).equals(bare(second));
    }

    /** The known word that the fewest edits turn the given one into. */
    public static String nearest(String word, Collection<String> known) {
        String typed = bare(word.substring(0, Math.min(word.length(), 100)));
        return Collections.min(known, Comparator.comparingInt(candidate -> edits(typed, bare(candidate))));
    }

    private static String bare(String word) {
        return word.strip().toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    /** Counts insertions, deletions, changes and swaps of neighbours. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1;
                cost[i][j] = Math.min(cost[i - 1][j - 1] + change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
