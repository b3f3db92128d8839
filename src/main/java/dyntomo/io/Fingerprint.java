package dyntomo.io;

import dyntomo.base.FloatFiles;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Tells one job from another by a hash of its settings and of its images' values. */
public final class Fingerprint {
    private static final int BYTES_KEPT = 10;

    private final MessageDigest digest;

    public Fingerprint() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public void add(String key, String value) {
        digest.update((key + "=" + value + "\0").getBytes(StandardCharsets.UTF_8));
    }

    /** Takes in the values, and the geometry if there is one. */
    public void add(String key, ImagePlus image, Progress progress) {
        Hyperstack planes = Images.planes(image);
        add(key, planes.shape().toString());
        StoredGeometry.properties(image).forEach(this::add);
        int count = planes.shape().planes();
        // Planes may have to be mended or resampled, which takes longer than the hash.
        int atOnce = Threads.available();
        for (int index = 0; index < count; index += atOnce) {
            progress.update("Reading", (double) index / count);
            int first = index;
            Threads.map(Math.min(atOnce, count - first), plane -> planes.plane(first + plane))
                    .forEach(plane -> FloatFiles.bytes(plane).forEach(digest::update));
        }
    }

    /** Ends the hash, and gives it as a name for a folder. */
    public String name() {
        return HexFormat.of().formatHex(digest.digest(), 0, BYTES_KEPT);
    }
}
