package dyntomo.io.scanner;

import dyntomo.io.tree.Entry;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Something in a file that can be read as a scan.
 *
 * @param name what the {@code dataset} key calls it
 * @param data finds its measurements, or refuses if they are out of reach
 */
record Candidate(String format, String name, Supplier<Entry> data, Function<Request, Recording> reader) {
    /** The scan whose measurements are a member of a group. */
    static Candidate of(String format, Entry group, String member, Function<Request, Recording> reader) {
        return new Candidate(format, group.path() + "/" + member, () -> group.member(member), reader);
    }
}
