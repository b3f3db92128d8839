package dyntomo.command;

import dyntomo.io.Images;
import dyntomo.keys.CommandKey;
import dyntomo.variational.Constraints;
import ij.ImagePlus;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** A reconstruction that can be told what values the object has, and where. */
public abstract class ConstrainedCommand extends ReconstructionCommand {
    @Parameter(
            label = "No negative values",
            description =
                    "Whether the attenuation is kept above 0. Turn it off for phase, or for a difference of scans.",
            required = false,
            persist = false)
    private boolean nonnegative = true;

    @Parameter(
            label = "Highest attenuation",
            description = "No pixel gets more. Where angles are missing, that of the densest material helps much.",
            required = false,
            style = CommandKey.NONE,
            persist = false)
    private @Nullable Double maximum;

    @Parameter(
            label = "Support",
            description = "One plane as large as the result, which is 0 wherever there is no matter.",
            required = false,
            persist = false)
    private @Nullable ImagePlus support;

    final Constraints constraints() {
        return new Constraints(
                nonnegative,
                maximum,
                support == null ? new Constraints.Anywhere() : new Constraints.Within(Images.planes(support)));
    }

    @Override
    protected final Map<String, ImagePlus> images() {
        Map<String, ImagePlus> images = new TreeMap<>(super.images());
        Optional.ofNullable(support).ifPresent(mask -> images.put("support", mask));
        return images;
    }
}
