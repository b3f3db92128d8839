package dyntomo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dyntomo.base.PublicApi;
import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What users may have written against must stay: all that the last release made public, and the classes marked {@link
 * PublicApi}. Any other class is internal. After adding to the API, append the lines that the second test prints.
 */
class CompatibilityTest {
    /** Never edited, until a release takes in the next list. */
    private static final Path RELEASED = Path.of("src/test/resources/released-api.txt");

    private static final Path ADDED = Path.of("src/test/resources/public-api.txt");
    /** Modifiers that do not matter to a caller, and the packages of the types in a signature. */
    private static final String NOISE =
            "\\b(public|final|abstract|default|synchronized) |\\b([a-z]\\w*\\.)+(?=[A-Z]\\w*[ ,)\\[$])";

    private static final List<Class<?>> PUBLIC_CLASSES = new ClassFileImporter()
            .importUrl(PublicApi.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                    .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                    .filter(type -> !type.getPackageName().equals("dyntomo.cluster"))
                    .<Class<?>>map(type -> type.reflect())
                    .filter(type -> withEnclosing(type).allMatch(each -> Modifier.isPublic(each.getModifiers())))
                    .toList();

    @Test
    void nothingThatWasPromisedIsGone() throws IOException {
        Set<String> gone = promised();
        gone.removeAll(keys());
        // A method that has moved up into a superclass still serves its callers.
        PUBLIC_CLASSES.forEach(type -> members(type, type.getMethods()).forEach(gone::remove));
        assertEquals("", String.join("\n", gone));
    }

    @Test
    void everythingPublicIsListed() throws IOException {
        Set<String> added = keys();
        PUBLIC_CLASSES.stream()
                .filter(type -> withEnclosing(type).anyMatch(each -> each.isAnnotationPresent(PublicApi.class)))
                .flatMap(type -> members(
                        type,
                        Arrays.stream(type.getDeclaredMethods())
                                .filter(method -> !method.isSynthetic())
                                .toArray(Member[]::new)))
                .forEach(added::add);
        added.removeAll(promised());
        assertEquals("", String.join("\n", added));
    }

    private static Set<String> promised() throws IOException {
        Set<String> lines = new TreeSet<>(Files.readAllLines(RELEASED));
        lines.addAll(Files.readAllLines(ADDED));
        return lines;
    }

    private static Set<String> keys() {
        Set<String> lines = new TreeSet<>();
        for (TomographyCommand command : Commands.all()) {
            lines.add("command " + command.name() + " is " + command.title());
            command.keySet().all().forEach(key -> {
                lines.add("command " + command.name() + " " + key.name());
                key.choices()
                        .forEach(choice -> lines.add("command " + command.name() + " " + key.name() + "=" + choice));
            });
        }
        return lines;
    }

    private static Stream<String> members(Class<?> type, Member[] methods) {
        return Stream.<Member[]>of(type.getDeclaredConstructors(), methods, type.getFields())
                .flatMap(Arrays::stream)
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .filter(member -> !List.of("equals", "hashCode", "toString", "values", "valueOf")
                        .contains(member.getName()))
                .map(member -> member.toString()
                        .replace(member.getDeclaringClass().getName() + ".", type.getName() + ".")
                        .replaceAll(NOISE, ""));
    }

    private static Stream<Class<?>> withEnclosing(Class<?> type) {
        return Stream.iterate(type, Objects::nonNull, Class::getEnclosingClass);
    }
}
