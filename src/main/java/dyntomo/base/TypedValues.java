package dyntomo.base;

import java.util.Arrays;
import java.util.List;

/** Reads text as the type of a field. */
public final class TypedValues {
    private TypedValues() {}

    /** A whole number, a number, a flag or an enum's constant. For any other type, the text itself. */
    public static Object of(String key, String text, Class<?> type) {
        if (type == Integer.class || type == int.class) {
            return Values.whole(key, text);
        }
        if (type == Double.class || type == double.class) {
            return Values.number(key, text);
        }
        if (type == Boolean.class || type == boolean.class) {
            return Values.flag(key, text);
        }
        return type.isEnum() ? Values.choice(key, text, constants(type)) : text;
    }

    /** Those of an enum, and none of any other type. */
    public static List<Enum<?>> constants(Class<?> type) {
        Object[] constants = type.getEnumConstants();
        return constants == null
                ? List.of()
                : Arrays.stream(constants)
                        .<Enum<?>>map(constant -> (Enum<?>) constant)
                        .toList();
    }
}
