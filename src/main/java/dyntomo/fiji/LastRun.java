package dyntomo.fiji;

import dyntomo.base.Report;
import dyntomo.base.Words;
import java.util.Map;

/**
 * What the last command of a macro chose, or why it failed. A macro asks with, for example, {@code
 * call("dyntomo.fiji.LastRun.get", "rre")}.
 */
public final class LastRun {
    private static final String ERROR = "error";
    private static final ThreadLocal<Map<String, String>> ENTRIES = ThreadLocal.withInitial(Map::of);

    private LastRun() {}

    /** One of the values that the command reported, or nothing if it had no such key. */
    public static String get(String key) {
        return ENTRIES.get().entrySet().stream()
                .filter(entry -> Words.same(entry.getKey(), key))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("");
    }

    /** The message with which the command failed, or nothing if it succeeded. */
    public static String error() {
        return get(ERROR);
    }

    static void succeeded(Report report) {
        ENTRIES.set(report.entries());
    }

    static void failed(String message) {
        ENTRIES.set(Map.of(ERROR, message));
    }
}
