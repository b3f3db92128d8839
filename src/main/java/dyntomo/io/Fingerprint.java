package dyntomo.io;

import dyntomo.base.FloatFiles;
import dyntomo.base.Progress;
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
        for (int index = 0; index < planes.shape().planes(); index++) {
            progress.update("Reading", (double) index / planes.shape().planes());
            FloatFiles.bytes(planes.plane(index)).forEach(digest::update);
        }
    }

    /** Ends the hash, and gives it as a name for a folder. */
    public String name() {
        return HexFormat.of().formatHex(digest.digest(), 0, BYTES_KEPT);
    }
}
