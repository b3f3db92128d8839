package dyntomo.io.scanner;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a picture in a folder is, by the words that cameras and beamlines put in its name. */
enum Role {
    VIEW(""),
    DARK(".*dark.*|black|d[fcki]|dks"),
    FLAT(".*(flat|white).*|bright(field)?s?|open(beam)?|ref(hst|erence)?s?|ff|ob|io|izero|air|gain");

    private static final Pattern WORD = Pattern.compile("\\p{Lu}?\\p{Ll}++|\\p{Lu}+(?!\\p{Ll})");
    private static final Pattern I_ZERO = Pattern.compile("(?i)(?<![a-z])i0(?![0-9])");

    private final Pattern marks;

    Role(String marks) {
        this.marks = Pattern.compile(marks);
    }

    /** A name in which the one mark that has a digit, I0, is a word. */
    static String spelt(String name) {
        return I_ZERO.matcher(name).replaceAll("izero");
    }

    /** The words of a name, in lower case. */
    static List<String> words(String name) {
        return WORD.matcher(spelt(name))
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toList();
    }

    static Role named(String name) {
        return of(words(name));
    }

    /** The last word that marks a role decides, since a sample's own name comes first. */
    static Role of(List<String> words) {
        return words.stream()
                .flatMap(word -> Stream.of(DARK, FLAT)
                        .filter(role -> role.marks.matcher(word).matches())
                        .limit(1))
                .reduce((earlier, later) -> later)
                .orElse(VIEW);
    }

    /** Whether a folder's name is a role's and little else, unlike that of another sample. */
    static boolean isFolderOfFields(String name) {
        return named(name) != VIEW
                && words(name).stream()
                        .allMatch(word -> of(List.of(word)) != VIEW
                                || word.matches("fields?|beam|current|images?|before|after|pre|post|start|end"));
    }
}
