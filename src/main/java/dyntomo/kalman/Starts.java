package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Words;
import dyntomo.scan.Hyperstack;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The words for a {@link Start}. */
public final class Starts {
    private Starts() {}

    /** Any name but prior, tikhonov and smoothed is that of the image. */
    public static Start named(String name, @Nullable Double gamma, Supplier<Hyperstack> image) {
        if (Words.same(name, "tikhonov")) {
            return new Start.FromTikhonov(gamma);
        }
        if (gamma != null) {
            throw new BadInputException(
                    "gamma is the weight of the Tikhonov start. Give start=tikhonov, or leave it out.");
        }
        if (Words.same(name, "prior")) {
            return new Start.FromPrior();
        }
        if (Words.same(name, "smoothed")) {
            return new Start.FromSmoother();
        }
        try {
            return new Start.FromImage(image.get());
        } catch (BadInputException unusable) {
            throw new BadInputException(
                    "start must be prior, tikhonov, smoothed or an image. " + unusable.getMessage(), unusable);
        }
    }
}
