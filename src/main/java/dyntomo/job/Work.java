package dyntomo.job;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.io.InputFiles;
import dyntomo.io.PixelBlock;
import dyntomo.io.StoredParts;
import dyntomo.parts.Cut;
import dyntomo.parts.Span;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;

/** Numbered tasks on a job's parts. Any machine that sees the checkpoint can do them, in any order and twice over. */
public sealed interface Work extends Serializable {
    /** What the user is told while they run. */
    String stage();

    /** A task for a message, as the subject of a sentence. */
    String describe(int task);

    /** Returns whether the task came out well. If it did not, the driver sees to it. */
    boolean run(int task, Progress progress);

    /** Solves a part. That does not come out well if the user's own files are out of reach. */
    record Solving(StoredParts parts) implements Work {
        @Override
        public String stage() {
            return "Solving";
        }

        @Override
        public String describe(int task) {
            return "Solving " + parts.describe(task);
        }

        @Override
        public boolean run(int task, Progress progress) {
            Worker.solve(parts.folder(), task, progress);
            return parts.isFinished(task);
        }
    }

    /** Holds a part against its checksums. */
    record Checking(StoredParts parts) implements Work {
        @Override
        public String stage() {
            return "Checking the parts";
        }

        @Override
        public String describe(int task) {
            return "Checking " + parts.describe(task);
        }

        @Override
        public boolean run(int task, Progress progress) {
            return parts.isSound(task, progress);
        }
    }

    /** Fades the parts into each other for a run of one layer's planes, and writes those into the output. */
    record Joining(StoredParts parts, int layer, PixelBlock block) implements Work {
        /** About as many as there are parts. */
        List<Integer> tasks() {
            return IntStream.range(0, runs().count()).boxed().toList();
        }

        @Override
        public String stage() {
            return "Saving";
        }

        @Override
        public String describe(int task) {
            Span planes = runs().span(task);
            return "Writing planes " + (planes.from() + 1) + " to " + planes.to() + " of "
                    + InputFiles.describe(block.destination().toPath());
        }

        @Override
        public boolean run(int task, Progress progress) {
            return Files.isDirectory(parts.folder()) && block.write(parts.layer(layer), runs().span(task), progress);
        }

        private Cut runs() {
            int planes = parts.tiling().shape().planes();
            return new Cut(planes, Numbers.partsOf(planes, parts.tiling().count()), 0);
        }
    }
}
