package dyntomo.base;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a job chose and measured, as keys and values in the order given. */
public final class Report {
    private final Map<String, String> entries = new LinkedHashMap<>();

    /** Adds a setting exactly as it was used. One that does not apply is left out. */
    public void put(String key, @Nullable Object value) {
        if (value != null) {
            entries.put(key, Words.text(value));
        }
    }

    /** Adds a measured figure, to six digits. */
    public void measure(String key, double value) {
        put(key, Numbers.rounded(value, 6));
    }

    public Map<String, String> entries() {
        return Collections.unmodifiableMap(entries);
    }

    /** One {@code key=value} line for each entry. */
    @Override
    public String toString() {
        StringBuilder lines = new StringBuilder();
        entries.forEach(
                (key, value) -> lines.append(key).append('=').append(value).append('\n'));
        return lines.toString();
    }
}
