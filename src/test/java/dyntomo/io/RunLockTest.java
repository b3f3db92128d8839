package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunLockTest {
    private static final RunLock.Locks NO_LOCKS = channel -> RunLock.Answer.UNSUPPORTED;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileThatWentBeforeItWasLockedDoesNotCount(boolean madeAgain) {
        Path output = folder.resolve("movie.tif");
        AtomicInteger asked = new AtomicInteger();
        RunLock.Locks late = channel -> {
            try {
                if (asked.getAndIncrement() == 0) {
                    Files.delete(HiddenFiles.lock(output));
                    if (madeAgain) {
                        Files.createFile(HiddenFiles.lock(output));
                    }
                }
                return RunLock.ask(channel, false);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        };
        try (RunLock lock = RunLock.on(output, late, Progress.NONE)) {
            assertTrue(lock.isCertain());
            Fixtures.assertRefused("another run", () -> RunLock.on(output, Progress.NONE));
        }
        assertArrayEquals(new String[0], folder.toFile().list());
    }

    @Test
    void aDiskWithoutLocksStillKeepsRunsOnOneMachineApart() {
        Path output = folder.resolve("movie.tif");
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        try (RunLock lock = RunLock.on(output, NO_LOCKS, warnings)) {
            assertTrue(lock.isCertain());
            Fixtures.assertRefused("another run", () -> RunLock.on(output, NO_LOCKS, warnings));
        }
        assertEquals("", warnings.toString());
        assertArrayEquals(new String[0], folder.toFile().list());
    }

    @Test
    void thereARunThatCannotBeFoundDrawsAWarningAndDoesNotBlock() throws IOException {
        Path output = folder.resolve("movie.tif");
        Files.writeString(HiddenFiles.lock(output), ProcessHandle.current().pid() + " 2001-01-01T00:00:00Z");
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        try (RunLock lock = RunLock.on(output, NO_LOCKS, warnings)) {
            assertFalse(lock.isCertain());
        }
        assertTrue(warnings.toString().contains("another run"), warnings.toString());
        assertArrayEquals(new String[0], folder.toFile().list());
    }
}
