package dyntomo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dyntomo.base.PublicApi;
import dyntomo.command.Commands;
import dyntomo.command.Key;
import dyntomo.command.TomographyCommand;
import dyntomo.fiji.LastRun;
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
 * What users may have written against must stay. The list only grows: after adding to the API, append the lines that
 * the second test prints.
 */
class CompatibilityTest {
    private static final Path LIST = Path.of("src/test/resources/public-api.txt");
    /** Modifiers that do not matter to a caller, and the packages of the types in a signature. */
    private static final String NOISE =
            "\\b(public|final|abstract|default|synchronized) |\\b([a-z]\\w*\\.)+(?=[A-Z]\\w*[ ,)\\[$])";

    @Test
    void nothingThatWasPromisedIsGone() throws IOException {
        Set<String> gone = new TreeSet<>(Files.readAllLines(LIST));
        gone.removeAll(present(true));
        assertEquals("", String.join("\n", gone));
    }

    @Test
    void everythingPublicIsListed() throws IOException {
        Set<String> added = present(false);
        Files.readAllLines(LIST).forEach(added::remove);
        assertEquals("", String.join("\n", added));
    }

    /** A method that has moved up into a superclass still serves its callers. */
    private static Set<String> present(boolean inherited) {
        Set<String> lines = new TreeSet<>();
        for (TomographyCommand command : Commands.all()) {
            lines.add("command " + command.name() + " is " + command.title());
            for (Key key : command.keys()) {
                lines.add("command " + command.name() + " " + key.name());
                key.choices()
                        .forEach(choice -> lines.add("command " + command.name() + " " + key.name() + "=" + choice));
            }
        }
        new ClassFileImporter()
                .importUrl(PublicApi.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                        .filter(type -> type.getPackage().isAnnotatedWith(PublicApi.class)
                                || type.isEquivalentTo(LastRun.class))
                        .map(type -> type.reflect())
                        .filter(type -> Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
                                .allMatch(each -> Modifier.isPublic(each.getModifiers())))
                        .forEach(type -> Stream.<Member[]>of(
                                        type.getDeclaredConstructors(),
                                        inherited ? type.getMethods() : type.getDeclaredMethods(),
                                        type.getDeclaredFields())
                                .flatMap(Arrays::stream)
                                .filter(member -> Modifier.isPublic(member.getModifiers())
                                        && (inherited || !member.isSynthetic()))
                                .filter(member -> !List.of("equals", "hashCode", "toString", "values", "valueOf")
                                        .contains(member.getName()))
                                .forEach(member -> lines.add(member.toString()
                                        .replace(member.getDeclaringClass().getName() + ".", type.getName() + ".")
                                        .replaceAll(NOISE, ""))));
        return lines;
    }
}
