package dyntomo.fiji;

import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.fuzz.FuzzContract;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The options are parsed and set as a command's keys. The command does not run. */
class MacroOptionsFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) {
        return Stream.of(
                        "angles=[my angles [1].csv] angle_unit=radians beam=fan sod=100 sdd=3e2 clockwise",
                        " phantom=blocks size=64 unit='µm' row_pitch=0.25 mirror=false  seed=-3 ")
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Override
    protected void read(Path file) throws IOException {
        TomographyCommand command = Commands.named("simulate");
        MacroOptions.parse(new String(Files.readAllBytes(file), StandardCharsets.UTF_8))
                .forEach(option -> command.setInput(option.getKey(), option.getValue()));
    }
}
