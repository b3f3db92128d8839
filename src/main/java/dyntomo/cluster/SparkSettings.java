package dyntomo.cluster;

import org.apache.spark.SparkConf;

/** Our settings for Spark, each of which gives way to the user's own. */
final class SparkSettings {
    private static final String JARS = "spark.jars";
    private static final String LOG_FILE = "log4j2.configurationFile";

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
        if (isLogOurs()) {
            settings.setIfMissing("spark.log.level", "OFF");
        }
        String ours = ownJar();
        String listed = settings.get(JARS, "");
        return listed.contains(ours.substring(ours.lastIndexOf('/')))
                ? settings
                : settings.set(JARS, listed.isEmpty() ? ours : listed + "," + ours);
    }

    /** Turns off the driver's log, unless the user has set it up. Must come before the first use of Spark. */
    static void quietenLog() {
        if (isLogOurs() && System.getProperty("spark.log.level") == null) {
            System.setProperty("log4j2.level", "OFF");
        }
    }

    private static boolean isLogOurs() {
        return System.getProperty(LOG_FILE) == null
                && System.getProperty("log4j.configurationFile") == null
                && ClassLoader.getSystemResource("log4j2.properties") == null;
    }

    private static String ownJar() {
        return SparkSettings.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString();
    }
}
