package dyntomo.cluster;

import dyntomo.base.BadInputException;
import dyntomo.base.Words;
import dyntomo.command.Commands;
import dyntomo.command.ReconstructionCommand;
import dyntomo.shell.Shell;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shell in a process that has Spark. Under {@code spark-submit}, it takes the master from there. */
public final class Driver {
    private static final String KEY = "cluster";

    private Driver() {}

    public static void main(String[] arguments) {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        SparkSettings.quietenLog();
        Shell.main(withMaster(List.of(arguments), System.getProperty("spark.master"))
                .toArray(String[]::new));
    }

    /** Adds the master, for a command that can use a cluster and is not given one. */
    static List<String> withMaster(List<String> words, @Nullable String master) {
        if (master == null
                || words.isEmpty()
                || !usesCluster(words.get(0))
                || words.stream().anyMatch(word -> Words.same(word.split("=", 2)[0], KEY))) {
            return words;
        }
        return Stream.concat(words.stream(), Stream.of(KEY + "=" + master)).toList();
    }

    private static boolean usesCluster(String command) {
        try {
            return Commands.named(command) instanceof ReconstructionCommand;
        } catch (BadInputException leftToTheShell) {
            return false;
        }
    }
}
