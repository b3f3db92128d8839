package dyntomo.cluster;

import java.net.URI;
import java.net.URL;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.spark.SparkConf;

/** Our settings for Spark, each of which gives way to the user's own. */
final class SparkSettings {
    private static final String JARS = "spark.jars";

    private SparkSettings() {}

    /** The system properties {@code spark.*}, which is also how {@code spark-submit} passes its own, and then ours. */
    static SparkConf of(String master) {
        SparkConf settings = new SparkConf()
                .setMaster(master)
                .setIfMissing("spark.app.name", "Dynamic Tomography")
                .setIfMissing("spark.ui.enabled", "false")
                // Tasks have no data in Spark to be near to.
                .setIfMissing("spark.locality.wait", "0")
                // Java reads file names in the locale's character set.
                .setIfMissing("spark.executorEnv.LC_ALL", "C.UTF-8");
        String ours = ownJar();
        String listed = settings.get(JARS, "");
        return listed.contains(ours.substring(ours.lastIndexOf('/')))
                ? settings
                : settings.set(JARS, listed.isEmpty() ? ours : listed + "," + ours);
    }

    /** Turns off the driver's log, unless the user has set it up. Must come before the first use of Spark. */
    static void quietenLog() {
        if (Stream.of("spark.log.level", "log4j2.configurationFile", "log4j.configurationFile")
                        .allMatch(name -> System.getProperty(name) == null)
                && ClassLoader.getSystemResource("log4j2.properties") == null) {
            // Spark sets up its log on first use, which would undo ours. This has it do so now, and in silence.
            new SparkConf(false).initializeLogIfNecessary(false, true);
            URL quiet = Objects.requireNonNull(SparkSettings.class.getResource("quiet.properties"));
            LoggerContext.getContext(false).setConfigLocation(URI.create(quiet.toString()));
        }
    }

    private static String ownJar() {
        return SparkSettings.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString();
    }
}
