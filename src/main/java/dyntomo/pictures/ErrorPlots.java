package dyntomo.pictures;

import dyntomo.base.Table;
import ij.ImagePlus;
import ij.gui.Plot;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Errors over frames, and over the passes of learning. */
public final class ErrorPlots {
    private ErrorPlots() {}

    /** Takes a comparison's table. Where there are slices and frames, the slices of a frame are averaged. */
    public static ImagePlus overFrames(String title, Table planes) {
        boolean inTime = Arrays.stream(planes.column("frame")).anyMatch(frame -> frame > 1);
        boolean labels = planes.columns().contains("dice");
        return plot(
                title + "-errors",
                inTime ? "Frame" : "Slice",
                labels ? "Dice" : "Relative error",
                planes.column(inTime ? "frame" : "slice"),
                List.of(Map.entry("", planes.column(labels ? "dice" : "rre"))));
    }

    /** Takes the smoother's table. Detector rows are averaged. */
    public static ImagePlus overPasses(Table passes) {
        return plot(
                "Learning",
                "Pass",
                "Relative error",
                passes.column("pass"),
                List.of(
                        Map.entry("Views used", passes.column("misfit")),
                        Map.entry("Views left out", passes.column("held_out_error"))));
    }

    private static ImagePlus plot(
            String title, String across, String up, double[] places, List<Map.Entry<String, double[]>> curves) {
        Plot plot = new Plot(title, across, up);
        plot.setLineWidth(2);
        List<String> names = new ArrayList<>();
        double top = 0;
        for (Map.Entry<String, double[]> curve : curves) {
            Map<Double, Double> means = IntStream.range(0, places.length)
                    .filter(row -> Double.isFinite(curve.getValue()[row]))
                    .boxed()
                    .collect(Collectors.groupingBy(
                            row -> places[row],
                            TreeMap::new,
                            Collectors.averagingDouble(row -> curve.getValue()[row])));
            if (!means.isEmpty()) {
                plot.setColor(Palette.of(names.size()), Palette.of(names.size()));
                plot.add(
                        means.size() > 50 ? "line" : "connected circle",
                        values(means.keySet()),
                        values(means.values()));
                names.add(curve.getKey());
                top = Math.max(top, Collections.max(means.values()));
            }
        }
        plot.setLimits(0, Arrays.stream(places).max().orElse(1) + 1, 0, top > 0 ? 1.15 * top : 1);
        if (curves.size() > 1) {
            plot.setColor(Color.BLACK);
            plot.setLineWidth(1);
            plot.addLegend(String.join("\n", names));
        }
        return plot.getImagePlus();
    }

    private static double[] values(Collection<Double> numbers) {
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
