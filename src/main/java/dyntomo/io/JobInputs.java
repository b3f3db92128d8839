package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What tells one job from another before anything is chosen.
 *
 * @param given the keys that shape the result and differ from their defaults, in the order of their names
 * @param images every image that the job reads, by its key
 */
public record JobInputs(String command, Map<String, String> given, Map<String, ImagePlus> images, double sliceSpacing) {
    /**
     * The names of a job's checkpoint.
     *
     * @param inFirstFormat the name that format 1 gave it, which several of today's jobs may share
     */
    public record Names(String current, String inFirstFormat) {}

    /** With a scan that was made from the input in its place, so that the checkpoint and its workers see that one. */
    public JobInputs with(Scan taken) {
        Map<String, ImagePlus> others = new TreeMap<>(images);
        others.put("input", StoredGeometry.virtual("input", taken));
        Optional.ofNullable(taken.outside())
                .ifPresent(planes -> others.put("outside", Images.virtual("outside", planes)));
        return new JobInputs(command, given, others, sliceSpacing);
    }

    /** Reads every image once. */
    public Names names(Progress progress) {
        Fingerprint first = new Fingerprint();
        first.add("command", command);
        FirstFormat.keys(given).forEach(first::add);
        images.forEach((key, image) -> first.add(key, image, progress));
        String inFirstFormat = first.name();
        Fingerprint current = new Fingerprint();
        current.add(inFirstFormat, Numbers.text(sliceSpacing));
        given.forEach(current::add);
        return new Names(current.name(), inFirstFormat);
    }

    Hyperstack planes(String key) {
        return Images.planes(Optional.ofNullable(images.get(key))
                .orElseThrow(() -> new BadInputException("The job has no image " + key + ".")));
    }
}
