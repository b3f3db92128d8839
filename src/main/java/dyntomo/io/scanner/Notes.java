package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import java.util.ArrayList;
import java.util.List;

/** What the reader of a laboratory scanner's file has to tell, kept until that file is the one that is read. */
final class Notes {
    /** The largest lean, in radians, that passes without a warning. */
    static final double LEAN = 1e-3;

    private final List<String> assumed = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    void assume(String sentence) {
        assumed.add(sentence);
    }

    void assumeIf(boolean doubt, String sentence) {
        if (doubt) {
            assume(sentence);
        }
    }

    void warnIf(boolean fault, String message) {
        if (fault) {
            warnings.add(message);
        }
    }

    /** No key leans the rotation axis along the beam. */
    void warnOfLean(String key, double degrees) {
        warnIf(
                Math.abs(Math.toRadians(degrees)) > LEAN,
                key + "=" + Numbers.text(degrees) + " says that the rotation axis leans along the beam. This is not "
                        + "corrected, and blurs the result. Use the scanner's own software for this scan.");
    }

    /** Only a source that circles the sample at one height is modelled. */
    void warnOfPath(boolean other, String evidence) {
        warnIf(
                other,
                evidence + " says that the scan is not one circle about the sample, but it is read as one, so the "
                        + "result would be wrong. Use the scanner's own software for this scan.");
    }

    List<String> assumed() {
        return assumed;
    }

    List<String> warnings() {
        return warnings;
    }
}
