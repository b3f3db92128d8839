package dyntomo.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What stands above a column of a file of angles, and what it says of the column. */
record AngleTitle(String text) {
    static final AngleTitle NONE = new AngleTitle("");

    /** A longer line is no header. */
    private static final int LONGEST_LINE = 10_000;

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}°]++|(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})|(?=°)");
    private static final Pattern ANGLE =
            Pattern.compile("ang(les?|ular|ulo|olo)?|theta|omega|phi|[θωφ]|\\p{L}{0,8}rot|rotat\\p{L}*+|rotary|"
                    + "rs|\\p{L}*winkel|gantry");

    /** Words that make something else of an angle. */
    private static final Pattern BESIDE_ANGLE =
            Pattern.compile("tilt|roll|pitch|speed|velocity|rate|step|increment|delta|err(or)?|offset|"
                    + "index|idx|number|nr|no|time|temp\\p{L}*+");

    private static final Pattern OTHER = Pattern.compile("n|i|t|id|num|count(s|er)?|frames?|proj(ections?)?|views?|"
            + "im(g|age)|file(name)?|name|date|timestamp|elapsed|epoch|s|sec(ond)?s?|ms|min|exposure|[xyz]|[mμunc]m|"
            + "current|voltage|ma|kv|c|intensity|monitor");
    private static final Pattern MEASURED = Pattern.compile("act(ual)?|meas(ured)?|read(back)?|rbv|enc(oder)?|real");

    /** Words that tell of a unit which the numbers no longer have. */
    private static final Pattern FORMER = Pattern.compile("from|convert\\p{L}*+|original(ly)?|was|were|not|to|than");

    /** Marks of a sentence, whose words are no titles of columns. */
    private static final Pattern PROSE =
            Pattern.compile("(?i),|(?:^| )(?:per|by|of|for|from|the|and|each|angles|[0-9]++)(?: |$)");

    private static final Pattern UNIT_LABEL = Pattern.compile("units?|values?");

    /** The ways to cut a line into titles: at each separator, at runs of them, at wide gaps, and at spaces. */
    static List<List<AngleTitle>> cuts(AngleLine line) {
        if (line.written().length() > LONGEST_LINE) {
            return List.of();
        }
        String bare = line.written().replaceFirst("^ *+(?:#++|%++|//|;(?=[^;]*+$)) *+", "");
        return Stream.of("[,;\t|]", "[,;\t|:]++", "\\s{2,}+", "\\s++(?![(\\[/]|in )(?<! in )", "\\s++")
                .limit(PROSE.matcher(bare).find() ? 3 : 5)
                .map(separator -> titles(bare.stripTrailing().split(separator, -1)))
                .toList();
    }

    /** A unit by itself belongs to the title before it, as in "angle, rad". */
    private static List<AngleTitle> titles(String[] parts) {
        List<AngleTitle> titles = new ArrayList<>();
        for (String part : parts) {
            AngleTitle title = new AngleTitle(part.replace("\"", "").strip());
            int last = titles.size() - 1;
            if (title.words().size() == 1
                    && title.unit().isPresent()
                    && last >= 0
                    && titles.get(last).namesAngle()
                    && titles.get(last).unit().isEmpty()) {
                titles.set(last, titles.get(last).and(title));
            } else {
                titles.add(title);
            }
        }
        return titles;
    }

    AngleTitle and(AngleTitle more) {
        return new AngleTitle((text + " " + more.text).strip());
    }

    /** The unit that ends the title: by itself, in brackets, joined on, or after a word for angles or units. */
    Optional<AngleScale> unit() {
        List<String> words = words();
        if (words.isEmpty() || has(FORMER) || text.matches(".*[0-9] ?[\\p{L}°]++\\W*+")) {
            return Optional.empty();
        }
        boolean setOff = words.size() == 1
                || words.get(0).equals("in")
                || text.matches(".*(?:[)\\]°]|[_/] ?\\p{L}++)[.:]?")
                || has(ANGLE)
                || has(UNIT_LABEL);
        return AngleScale.named(words.get(words.size() - 1)).filter(scale -> setOff);
    }

    /** Whether a title that stands over no one column speaks of the angles' unit. */
    boolean isAboutAngles() {
        return !has(BESIDE_ANGLE) && (has(ANGLE) || has(UNIT_LABEL));
    }

    boolean namesAngle() {
        return !has(BESIDE_ANGLE) && has(ANGLE);
    }

    /** Whether the title names something that is not the angle of a view. */
    boolean namesOther() {
        return has(BESIDE_ANGLE)
                || (has(OTHER)
                        && !has(ANGLE)
                        && unit().isEmpty()
                        && !PROSE.matcher(text).find());
    }

    /** Whether the column is what a motor reached, as against what it was told. */
    boolean namesMeasured() {
        return has(MEASURED);
    }

    List<String> words() {
        return Arrays.stream(BETWEEN_WORDS.split(text))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    private boolean has(Pattern word) {
        return words().stream().anyMatch(own -> word.matcher(own).matches());
    }
}
