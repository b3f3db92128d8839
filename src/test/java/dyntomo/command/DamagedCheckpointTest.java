package dyntomo.command;

import static dyntomo.command.StoppedJobs.command;
import static dyntomo.command.StoppedJobs.only;
import static dyntomo.command.StoppedJobs.runWith;
import static dyntomo.command.StoppedJobs.stopWithAllParts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedCheckpointTest {
    @TempDir
    Path folder;

    @TempDir
    Path aside;

    private String line;
    private Path parts;

    @BeforeEach
    void runTheJobWhole() {
        command(StoppedJobs.SAMPLE_JOB + " output=" + aside.resolve("whole.tif"))
                .run(Progress.NONE);
        line = StoppedJobs.SAMPLE_JOB + " output=" + folder.resolve("movie.tif");
        parts = folder.resolve("movie.tif.parts");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bit", "short", "long", "planes", "neighbour", "foreign", "format 1"})
    void aBadPartIsSolvedAgain(String damage) throws IOException {
        stopWithAllParts(line);
        Path part = only(parts).resolve("part-0.raw");
        byte[] bytes = Files.readAllBytes(part);
        Files.write(
                part,
                switch (damage) {
                    case "bit" -> flipped(bytes);
                    case "short" -> Arrays.copyOf(bytes, 100);
                    case "long" -> Arrays.copyOf(bytes, bytes.length + 1);
                    case "planes" ->
                        ByteBuffer.wrap(bytes.clone())
                                .put(20, bytes, 280, 260)
                                .put(280, bytes, 20, 260)
                                .array();
                    case "neighbour" -> Files.readAllBytes(part.resolveSibling("part-1.raw"));
                    case "foreign" -> Files.readAllBytes(otherJob().resolve("part-0.raw"));
                    default -> Files.readAllBytes(StoppedJobs.sample(1).resolve("part-0.raw"));
                });
        assertMended("part-0.raw is damaged");
    }

    @Test
    void damageDuringTheRunIsFoundToo() {
        String said = runWith(line, "Checking the parts", () -> {
            Path part = only(parts).resolve("part-1.raw");
            Files.write(part, flipped(Files.readAllBytes(part)));
        });
        assertTrue(said.contains("part-1.raw is damaged"), said);
        assertWhole();
    }

    /** A job in format 1 gets its further parts in format 2. */
    @Test
    void aNewPartWithAnOldHeaderIsNoOldPart() throws IOException {
        Path job = StoppedJobs.copy(StoppedJobs.sample(1), parts);
        Files.delete(job.resolve("part-0.raw"));
        stopWithAllParts(line);
        byte[] bytes = Files.readAllBytes(job.resolve("part-1.raw"));
        ByteBuffer.wrap(bytes).putInt(1).putInt(3).putInt(64);
        Files.write(job.resolve("part-1.raw"), bytes);
        String said = Fixtures.run(line.split(" ")).messages();
        assertTrue(said.contains("Going on from 1 of 2") && said.contains("part-1.raw is damaged"), said);
    }

    @ParameterizedTest
    @CsvSource({
        "2, space=, space=1",
        "2, format=2, format=1",
        "2, checksum=, end=",
        "2, longest=1, longest=2",
        "1, key.space_weight=, key.space_weight=1",
        "1, key.time_weight=1.847, ''",
        "1, command=reconstruct, command=static",
        "1, rows=1, rows=2",
        "1, steps=, steps=x",
        "1, end=true, ''"
    })
    void aDamagedOrderIsMadeAgain(int format, String sound, String changed) throws IOException {

        Path order = StoppedJobs.copy(StoppedJobs.sample(format), parts).resolve("job.txt");
        String text = Files.readString(order);
        assertNotEquals(text, text.replace(sound, changed));
        Files.writeString(order, text.replace(sound, changed));
        assertMended("will be chosen again");
    }

    @Test
    void anotherJobsOrderIsNotFollowedAndSoundPartsAreKept() throws IOException {
        stopWithAllParts(line);
        Files.write(
                only(parts).resolve("job.txt"), Files.readAllBytes(otherJob().resolve("job.txt")));
        String said = assertMended("will be chosen again");
        assertTrue(said.contains("Going on from 2 of 2"), said);
        assertFalse(said.contains("solved again"), said);
    }

    private Path otherJob() {
        stopWithAllParts(StoppedJobs.SAMPLE_JOB + " smoothness=3 output=" + aside.resolve("other.tif"));
        return only(aside.resolve("other.tif.parts"));
    }

    private static byte[] flipped(byte[] bytes) {
        bytes[bytes.length / 2] ^= 1;
        return bytes;
    }

    private String assertMended(String warning) {
        String said = Fixtures.run(line.split(" ")).messages();
        assertTrue(said.contains(warning), said);
        assertWhole();
        return said;
    }

    private void assertWhole() {
        Fixtures.assertSamePixels(
                Fixtures.planes(aside.resolve("whole.tif")), Fixtures.planes(folder.resolve("movie.tif")));
        assertEquals(Set.of("movie.tif"), StoppedJobs.names(folder));
    }
}
