package dyntomo.command;

import dyntomo.Fixtures;
import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.fuzz.FuzzContract;
import dyntomo.io.Checkpoint;
import dyntomo.io.Images;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resumes a job from a damaged order of either format. If the order is followed, the pixels must not change. */
class OrderFuzzTest extends FuzzContract {
    private @Nullable Hyperstack sound;

    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        return List.of(
                Files.readAllBytes(StoppedJobs.sample(1).resolve("job.txt")),
                Files.readAllBytes(StoppedJobs.sample(2).resolve("job.txt")));
    }

    @Override
    protected void read(Path file) throws IOException {
        Path around = file.resolveSibling("parts");
        byte[] bytes = Files.readAllBytes(file);
        int format = new String(bytes, StandardCharsets.ISO_8859_1).contains("key.") ? 1 : 2;
        for (int each = 1; each <= 2; each++) {
            new Checkpoint(around.resolve(StoppedJobs.sample(each).getFileName())).discard();
        }
        Path job = Files.createDirectories(
                around.resolve(StoppedJobs.sample(format).getFileName()));
        Files.write(job.resolve("job.txt"), bytes);
        TomographyCommand command = StoppedJobs.command(StoppedJobs.SAMPLE_JOB + " checkpoint=" + around);
        command.run(new Progress() {
            @Override
            public void update(String stage, double fraction) {}

            @Override
            public void warn(String message) {
                if (message.contains("chosen again")) {
                    throw new BadInputException(message);
                }
            }
        });
        Hyperstack result = Images.planes((ImagePlus) command.getOutput("output"));
        sound = sound == null ? result : sound;
        Fixtures.assertSamePixels(sound, result);
    }
}
