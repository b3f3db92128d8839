package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.TypedValues;
import dyntomo.base.Words;
import dyntomo.scan.Hyperstack;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A record as lines of {@code path=value}, such as {@code plan.grid.size=64}. Only the declared types decide what is
 * built: of a sealed interface, a line names one of the records that it permits.
 *
 * <p>A record may gain components. Missing lines are made up for by a constructor that takes only the first components,
 * or by null for a boxed one. Components that such a constructor gives anyway are not written, and an unknown line
 * that says null is passed over. So an older version reads whatever makes no use of the new setting, and refuses
 * the rest.
 */
final class StoredRecord {
    /** No text is encoded as this. */
    private static final String NULL = "~";

    private static final List<Class<?>> BOXED = List.of(Integer.class, Double.class, Boolean.class);

    private final Map<String, String> unread;
    private final Function<String, Hyperstack> images;

    private StoredRecord(Map<String, String> lines, Function<String, Hyperstack> images) {
        unread = new LinkedHashMap<>(lines);
        this.images = images;
    }

    /** The pixels of an image are not stored. */
    static Map<String, String> lines(Record value) {
        Map<String, String> lines = new LinkedHashMap<>();
        writeComponents("", value, lines);
        return lines;
    }

    /**
     * Refuses a line that is missing, left over or out of range.
     *
     * @param images gives an image by the name of the component whose record holds it
     */
    static <R extends Record> R read(Class<R> type, Map<String, String> lines, Function<String, Hyperstack> images) {
        StoredRecord reader = new StoredRecord(lines, images);
        R value = type.cast(reader.record("", type));
        reader.unread.forEach((path, text) -> {
            if (!text.equals(NULL)) {
                throw new BadInputException("The setting " + BadInputException.quote(path) + " is unknown.");
            }
        });
        return value;
    }

    private static void write(String path, Class<?> type, @Nullable Object value, Map<String, String> lines) {
        if (value == null && BOXED.contains(type)) {
            lines.put(path, NULL);
        } else if (value instanceof Record parts && (type.isRecord() || type.isSealed())) {
            if (!type.isRecord()) {
                lines.put(path, kind(parts.getClass()));
            }
            writeComponents(path, parts, lines);
        } else if (value != null && isPlain(type)) {
            lines.put(path, URLEncoder.encode(Words.text(value), StandardCharsets.UTF_8));
        } else if (type != Hyperstack.class) {
            throw new IllegalArgumentException(path + " cannot be stored as a " + type.getName() + ": " + value);
        }
    }

    private static void writeComponents(String path, Record value, Map<String, String> lines) {
        RecordComponent[] components = value.getClass().getRecordComponents();
        Object[] values =
                Arrays.stream(components).map(each -> get(each, value)).toArray();
        int needed = constructors(value.getClass()).stream()
                .filter(way -> way.getParameterCount() == values.length || gives(way, values, value))
                .findFirst()
                .orElseThrow()
                .getParameterCount();
        for (int index = 0; index < needed; index++) {
            write(path(path, components[index]), components[index].getType(), values[index], lines);
        }
    }

    private static boolean gives(Constructor<?> way, Object[] values, Record wanted) {
        try {
            return make(way, Arrays.copyOf(values, way.getParameterCount())).equals(wanted);
        } catch (BadInputException unfit) {
            return false;
        }
    }

    private Object record(String path, Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        int stored = IntStream.range(0, components.length)
                .filter(index -> has(path(path, components[index])))
                .reduce(0, (count, index) -> index + 1);
        Constructor<?> way = constructors(type).stream()
                .filter(each -> each.getParameterCount() >= stored)
                .findFirst()
                .orElseThrow();
        return make(
                way,
                Arrays.stream(components, 0, way.getParameterCount())
                        .map(each -> each.getType() == Hyperstack.class
                                ? images.apply(path.substring(path.lastIndexOf('.') + 1))
                                : value(path(path, each), each.getType()))
                        .toArray());
    }

    private boolean has(String path) {
        return unread.keySet().stream().anyMatch(line -> line.equals(path) || line.startsWith(path + "."));
    }

    private @Nullable Object value(String path, Class<?> type) {
        if (type.isRecord()) {
            return record(path, type);
        }
        String stored = unread.remove(path);
        if (stored == null || stored.equals(NULL)) {
            if (BOXED.contains(type)) {
                return null;
            }
            throw new BadInputException("The setting " + path + " is missing.");
        }
        String text = decoded(stored);
        if (isPlain(type)) {
            return TypedValues.of(path, text, type);
        }
        return record(
                path,
                Arrays.stream(type.getPermittedSubclasses())
                        .filter(permitted -> kind(permitted).equals(text))
                        .findFirst()
                        .orElseThrow(() ->
                                new BadInputException(path + "=" + BadInputException.quote(text) + " is unknown.")));
    }

    /** Undoes the encoding of a value. */
    static String decoded(String stored) {
        try {
            return URLDecoder.decode(stored, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException damage) {
            throw new BadInputException(BadInputException.quote(stored) + " is not valid.", damage);
        }
    }

    private static boolean isPlain(Class<?> type) {
        return type.isEnum()
                || BOXED.contains(type)
                || List.<Class<?>>of(int.class, double.class, boolean.class, String.class)
                        .contains(type);
    }

    private static String kind(Class<?> type) {
        return Words.key(type.getSimpleName()).substring(1).replace('_', '-');
    }

    private static String path(String around, RecordComponent component) {
        return (around.isEmpty() ? "" : around + ".") + Words.key(component.getName());
    }

    /** Those that take the first components of a record, the shortest first. The last takes all. */
    private static List<Constructor<?>> constructors(Class<?> type) {
        Class<?>[] all = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(way -> Arrays.equals(way.getParameterTypes(), Arrays.copyOf(all, way.getParameterCount())))
                .sorted(Comparator.comparingInt(Constructor::getParameterCount))
                .toList();
    }

    private static Object make(Constructor<?> way, Object[] values) {
        try {
            return way.newInstance(values);
        } catch (InvocationTargetException failure) {
            if (failure.getCause() instanceof BadInputException
                    || failure.getCause() instanceof IllegalArgumentException) {
                throw new BadInputException(String.valueOf(failure.getCause().getMessage()), failure);
            }
            throw new IllegalStateException(failure);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static @Nullable Object get(RecordComponent component, Record value) {
        try {
            return component.getAccessor().invoke(value);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
