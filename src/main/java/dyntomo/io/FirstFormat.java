package dyntomo.io;

import dyntomo.analytic.Filter;
import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Values;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.Learning;
import dyntomo.kalman.Prior;
import dyntomo.kalman.Start;
import dyntomo.kalman.Starts;
import dyntomo.parts.Cut;
import dyntomo.parts.Tiling;
import dyntomo.plan.AllAtOncePlan;
import dyntomo.plan.BackProjectionPlan;
import dyntomo.plan.FilterPlan;
import dyntomo.plan.Plan;
import dyntomo.plan.ReducedPlan;
import dyntomo.plan.SharpPlan;
import dyntomo.plan.SmootherPlan;
import dyntomo.plan.TikhonovPlan;
import dyntomo.plan.TotalVariationPlan;
import dyntomo.projector.Window;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.SharpSettings;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import dyntomo.variational.AllAtOnce;
import dyntomo.variational.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Makes a plan of an order in format 1, which holds a command's name and keys. It has no checksum, but says everything
 * twice: as keys, and as the report.
 */
record FirstFormat(Map<String, String> lines) {
    private static final String KEY = "key.";
    private static final String REPORT = "report.";
    private static final String ERROR = "held_out_error";

    /** The given keys as that format has them. Rows were apart by default, so couple_rows=false was left out. */
    static Map<String, String> keys(Map<String, String> given) {
        Map<String, String> keys = new TreeMap<>(given);
        keys.remove("couple_rows", "false");
        return keys;
    }

    /** Gives nothing if the lines are damaged. */
    Optional<JobOrder> order(Function<String, Hyperstack> images, String checksum) {
        try {
            Plan plan = plan(images);
            return line("end").equals("true") && section(REPORT).equals(report(plan))
                    ? Optional.of(new JobOrder(1, plan, tiling(), checksum))
                    : Optional.empty();
        } catch (BadInputException | IllegalArgumentException damage) {
            return Optional.empty();
        }
    }

    /** Whether the order has a job's command, and no keys but those that were given or chosen. */
    boolean isOf(JobInputs job) {
        try {
            Map<String, String> keys = keys(job.given());
            keys.putAll(section(REPORT));
            keys.remove(ERROR);
            return job.command().equals(lines.get("command")) && keys.equals(section(KEY));
        } catch (BadInputException damage) {
            return false;
        }
    }

    private static Map<String, String> report(Plan plan) {
        Report report = new Report();
        report.put("size", plan.grid().size());
        report.put("pixel", plan.grid().pixel());
        plan.addTo(report);
        Map<String, String> entries = keys(report.entries());
        List.of("volume", "robust", "model", "step_views").forEach(entries::remove);
        if (plan instanceof SharpPlan || plan instanceof TotalVariationPlan) {
            entries.remove("nonnegative");
        }
        return entries;
    }

    private Plan plan(Function<String, Hyperstack> images) {
        Grid grid = new Grid(whole("size"), number("pixel"));
        return switch (line("command")) {
            case "reconstruct" -> sharp(grid);
            case "filter" ->
                new FilterPlan(
                        grid,
                        kalman(images),
                        text("start"),
                        text("motion").equals("flow") ? whole("flow_start") : null,
                        has("uncertainty"));
            case "smooth" ->
                new SmootherPlan(grid, kalman(images), text("start"), learning(), has("uncertainty"), has("table"));
            case "all-at-once" ->
                new AllAtOncePlan(
                        grid, choice("method", AllAtOnce.Penalty.values()), whole("iterations"), number("weight"));
            case "static" -> still(grid, new Window(whole("window")));
            default -> throw new IllegalArgumentException("No such command");
        };
    }

    /** That format knew no volumes, which alone need the slices' spacing. */
    private Plan sharp(Grid grid) {
        boolean motion = flag("motion");
        SharpSettings settings = new SharpSettings(
                new Weights(number("space_weight"), number("time_weight"), number("softness")),
                motion,
                motion ? number("motion_window") : 0,
                has("couple_rows") && flag("couple_rows"),
                number("smoothness"),
                choice("effort", Effort.values()),
                false);
        String error = section(REPORT).get(ERROR);
        return new SharpPlan(grid, 0, settings, error == null ? null : Values.number(ERROR, error));
    }

    private Plan still(Grid grid, Window window) {
        return switch (text("method")) {
            case "fbp" -> new BackProjectionPlan(grid, window, choice("filter", Filter.values()));
            case "tikhonov" -> new TikhonovPlan(grid, window, number("gamma"));
            case "tv" -> new TotalVariationPlan(grid, window, number("weight"));
            case "reduced-tikhonov" -> new ReducedPlan(grid, window, reduced(new Start.FromTikhonov(number("gamma"))));
            case "reduced-bayes" -> new ReducedPlan(grid, window, reduced(new Start.FromPrior()));
            default -> throw new IllegalArgumentException("No such method");
        };
    }

    private KalmanSettings kalman(Function<String, Hyperstack> images) {
        Start start = Starts.named(text("start"), has("gamma") ? number("gamma") : null, () -> images.apply("start"));
        return settings(number("model_noise"), flag("nonnegative"), flag("clip_result"), number("ridge"), start);
    }

    /** A single frame makes no use of the model noise. */
    private KalmanSettings reduced(Start start) {
        return settings(number("sigma"), false, false, 0, start);
    }

    private KalmanSettings settings(
            double modelNoise, boolean nonnegative, boolean clipResult, double ridge, Start start) {
        Prior prior = choice("prior", Prior.values());
        return new KalmanSettings(
                whole("rank"),
                prior,
                number("sigma"),
                prior == Prior.POWER_LAW ? 1 : number("length"),
                modelNoise,
                number("noise"),
                nonnegative,
                clipResult,
                ridge,
                start);
    }

    private Learning learning() {
        return new Learning(
                whole("passes"),
                flag("em"),
                choice("motion", Learning.MotionModel.values()),
                has("zeta") ? number("zeta") : null,
                has("patch") ? whole("patch") : null,
                flag("safeguard"));
    }

    private Tiling tiling() {
        int[] extent = numbers("shape", 4);
        int[] rows = numbers("rows", 2);
        int[] steps = numbers("steps", 2);
        Shape shape = new Shape(extent[0], extent[1], extent[2], extent[3]);
        return new Tiling(shape, new Cut(shape.rows(), rows[0], rows[1]), new Cut(shape.steps(), steps[0], steps[1]));
    }

    private int[] numbers(String name, int count) {
        String[] words = line(name).split(",", -1);
        if (words.length != count) {
            throw new IllegalArgumentException(name + " needs " + count + " numbers");
        }
        return Arrays.stream(words).mapToInt(Integer::parseInt).toArray();
    }

    private boolean has(String key) {
        return lines.containsKey(KEY + key);
    }

    private int whole(String key) {
        return Values.whole(key, text(key));
    }

    private double number(String key) {
        return Values.number(key, text(key));
    }

    private boolean flag(String key) {
        return Values.flag(key, text(key));
    }

    private <E extends Enum<?>> E choice(String key, E[] choices) {
        return Values.choice(key, text(key), List.of(choices));
    }

    private String text(String key) {
        return StoredRecord.decoded(line(KEY + key));
    }

    private String line(String name) {
        return Optional.ofNullable(lines.get(name)).orElseThrow(() -> new IllegalArgumentException("No " + name));
    }

    private Map<String, String> section(String prefix) {
        Map<String, String> section = new TreeMap<>();
        lines.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                section.put(name.substring(prefix.length()), StoredRecord.decoded(value));
            }
        });
        return section;
    }
}
