package dyntomo.fiji;

import dyntomo.Fixtures;
import dyntomo.command.Commands;
import ij.IJ;
import ij.ImageJ;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.plugin.frame.Recorder;
import java.awt.Button;
import java.awt.EventQueue;
import java.awt.TextField;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Fills in dialogs in a real ImageJ with the recorder on. It runs in a process of its own, as ImageJ is global. */
final class DialogUser {
    private DialogUser() {}

    /** Takes a scan and a unit. Writes dialog.tif and recorded.ijm. */
    public static void main(String[] arguments) throws Exception {
        try {
            new ImageJ(ImageJ.EMBEDDED);
            IJ.openImage(arguments[0]).show();
            Recorder recorder = new Recorder();
            use("geometry", Map.of(2, arguments[1]), () -> {});
            Set<Integer> lengths = ConcurrentHashMap.newKeySet();
            use(
                    "live",
                    Map.of(11, "24"),
                    () -> Optional.ofNullable(WindowManager.getImage("Live"))
                            .ifPresent(live -> lengths.add(live.getNFrames())));
            System.out.println(lengths.size() > 1 ? "live window grew" : "live window: " + lengths);
            Fixtures.save(IJ.getImage(), Path.of("dialog.tif"));
            Files.writeString(
                    Path.of("recorded.ijm"),
                    recorder.getText()
                            .lines()
                            .filter(line -> line.startsWith("run("))
                            .collect(Collectors.joining("\n")));
        } catch (RuntimeException failure) {
            failure.printStackTrace();
        } finally {
            System.exit(0);
        }
    }

    /** Types into the text fields with the given indices, presses OK, and waits for the command. */
    private static void use(String name, Map<Integer, String> entries, Runnable watch) throws Exception {
        Thread menu = new Thread(() -> {
            Recorder.setCommand(Commands.named(name).title());
            new Bridge().run(name);
            Recorder.saveCommand();
        });
        menu.start();
        Optional<GenericDialog> shown = Optional.empty();
        while (shown.isEmpty() && menu.isAlive()) {
            Thread.sleep(200);
            shown = Arrays.stream(Window.getWindows())
                    .filter(window -> window instanceof GenericDialog && window.isShowing())
                    .map(GenericDialog.class::cast)
                    .findFirst();
        }
        GenericDialog dialog = shown.orElseThrow();
        EventQueue.invokeAndWait(() -> {
            entries.forEach(
                    (index, text) -> ((TextField) dialog.getStringFields().get(index)).setText(text));
            Button confirm = dialog.getButtons()[0];
            dialog.actionPerformed(new ActionEvent(confirm, ActionEvent.ACTION_PERFORMED, confirm.getLabel()));
        });
        while (menu.isAlive()) {
            watch.run();
            Thread.sleep(2);
        }
    }
}
