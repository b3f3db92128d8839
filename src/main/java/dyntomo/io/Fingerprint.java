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

    /** Takes in the values, and the geometry if there is one. The same reading gives each plane's checksum. */
    PlaneChecksums add(String key, ImagePlus image, Progress progress) {
        Hyperstack planes = Images.planes(image);
        addLayout(key, image);
        int[] checksums = new int[planes.shape().planes()];
        // Planes may have to be mended or resampled, which takes longer than the hash.
        int atOnce = Threads.available();
        for (int index = 0; index < checksums.length; index += atOnce) {
            progress.update("Reading", (double) index / checksums.length);
            int first = index;
            Threads.map(Math.min(atOnce, checksums.length - first), plane -> {
                        float[] values = planes.plane(first + plane);
                        checksums[first + plane] = PlaneChecksums.of(values);
                        return values;
                    })
                    .forEach(plane -> FloatFiles.bytes(plane).forEach(digest::update));
        }
        return new PlaneChecksums(planes.shape(), checksums);
    }

    /** Takes in all but the values. */
    void addLayout(String key, ImagePlus image) {
        add(key, Images.planes(image).shape().toString());
        StoredGeometry.properties(image).forEach(this::add);
    }

    /** Ends the hash, and gives it as a name for a folder. */
    public String name() {
        return HexFormat.of().formatHex(digest.digest(), 0, BYTES_KEPT);
    }
}
