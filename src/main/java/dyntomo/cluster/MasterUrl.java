package dyntomo.cluster;

import dyntomo.base.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a wrong master in seconds. Spark itself would try for a minute, and only after the job is tuned. */
final class MasterUrl {
    private static final String STANDALONE = "spark://";
    private static final Pattern OTHERS = Pattern.compile("local(\\[(\\*|[1-9]\\d*)(\\s*,\\s*\\d+)?])?|yarn|k8s://.+");
    private static final Pattern ADDRESS = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");
    private static final int LAST_PORT = 65_535;
    private static final int MILLISECONDS_TO_CONNECT = 5000;

    private MasterUrl() {}

    /** Refuses a URL that is malformed, or that lists standalone masters of which none takes a connection. */
    static void check(String master) {
        if (OTHERS.matcher(master).matches()) {
            return;
        }
        if (!master.startsWith(STANDALONE)) {
            throw malformed(master);
        }
        List<InetSocketAddress> addresses = Stream.of(
                        master.substring(STANDALONE.length()).split(",", -1))
                .map(address -> parse(address, master))
                .toList();
        String reason = "";
        for (InetSocketAddress address : addresses) {
            try (Socket socket = new Socket()) {
                socket.connect(
                        new InetSocketAddress(address.getHostString(), address.getPort()), MILLISECONDS_TO_CONNECT);
                return;
            } catch (IOException failure) {
                reason = failure instanceof UnknownHostException ? "Unknown host" : "" + failure.getMessage();
            }
        }
        throw new BadInputException("No Spark master answers at " + BadInputException.quote(master) + " (" + reason
                + "). Check the host and the port, and that the master is running.");
    }

    private static InetSocketAddress parse(String address, String master) {
        Matcher parts = ADDRESS.matcher(address);
        int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
        if (port < 1 || port > LAST_PORT) {
            throw malformed(master);
        }
        return InetSocketAddress.createUnresolved(parts.group(1), port);
    }

    private static BadInputException malformed(String master) {
        return new BadInputException("cluster=" + BadInputException.quote(master)
                + " is not the URL of a Spark master. Write spark://HOST:PORT, local[N], yarn or k8s://URL.");
    }
}
