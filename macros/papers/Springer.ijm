// Springer and others: "Reconstruction and segmentation from sparse sequential X-ray measurements of wood logs".
// The argument is "quick", a folder for the tables and plots, or both. See docs/papers.md.
var showTable, folder, size, slices, block, deviations;
// Of the last segmentation. Where density peaks finds only one, it takes its halo from multi-Otsu.
var clusters;
showTable = File.getDirectory(getInfo("macro.filepath")) + "Show_Table.ijm";
quick = startsWith(getArgument() + " ", "quick ");
folder = String.trim(substring(getArgument(), 5 * quick));

setBatchMode(true);
if (quick) {
    size = 32;
    slices = 16;
    chooseDeviations(180);
    sweepRanks(newArray(60, 180));
    sweepSchedules(newArray(1, 5), newArray("fixed", "quarter"), 180);
} else {
    // Twenty runs at the paper's rank would take long, so the schedules have half of it.
    size = 128;
    slices = 48;
    chooseDeviations(1500);
    sweepSchedules(newArray(1, 3, 5, 7, 11), newArray("fixed", "step", "random", "quarter"), 1500);
    sweepRanks(newArray(500, 1000, 2000, 3000));
}

// Figures 11 and 12A. Our own method gets the scan of the last schedule.
function sweepSchedules(sources, schedules, rank) {
    titles = newArray("Springer PSNR", "Springer density peaks", "Springer clusters", "Springer multi-Otsu");
    for (i = 0; i < titles.length; i++) {
        Table.create(titles[i]);
        Table.setColumn("sources", sources, titles[i]);
    }
    for (row = 0; row < sources.length; row++) {
        for (s = 0; s < schedules.length; s++) {
            close("paper-*");
            simulate(sources[row], schedules[s]);
            reconstruct("Kalman Filter...", paperSettings(sources[row], rank));
            score(titles, schedules[s], row, sources[row]);
        }
        reconstruct("Dynamic Reconstruction...", "");
        score(titles, "reconstruct", row, sources[row]);
    }
    close("paper-*");
    runMacro(showTable, titles[0] + "|" + folder + "|PSNR (dB)");
    runMacro(showTable, titles[1] + "|" + folder + "|Dice squared");
    runMacro(showTable, titles[2] + "|" + folder + "|");
    runMacro(showTable, titles[3] + "|" + folder + "|Dice squared");
}

function score(titles, column, row, sources) {
    peaks = "method=density-peaks z=3.4";
    if (sources >= 7) peaks = "method=density-peaks z=2.4";
    Table.set(column, row, psnr(), titles[0]);
    Table.set(column, row, diceSquared(peaks, "paper-dense"), titles[1]);
    Table.set(column, row, clusters, titles[2]);
    Table.set(column, row, diceSquared("method=multi-otsu", "paper-dense"), titles[3]);
}

// Figure 12, with five sources.
function sweepRanks(ranks) {
    title = "Springer ranks";
    Table.create(title);
    Table.setColumn("rank", ranks, title);
    simulate(5, "quarter");
    for (row = 0; row < ranks.length; row++) {
        start = getTime();
        reconstruct("Kalman Filter...", paperSettings(5, ranks[row]));
        Table.set("seconds a slice", row, (getTime() - start) / 1000 / slices, title);
        Table.set("PSNR", row, psnr(), title);
        Table.set("density peaks", row, diceSquared("method=density-peaks z=3.4", "paper-dense"), title);
        Table.set("clusters", row, clusters, title);
        Table.set("multi-Otsu", row, diceSquared("method=multi-otsu", "paper-dense"), title);
        Table.set("knots alone", row, diceSquared("method=density-peaks knots=true", "paper-knots"), title);
    }
    close("paper-*");
    runMacro(showTable, title + "|" + folder + "|");
    Plot.create(title + " plot", "seconds a slice", "PSNR (dB)");
    Plot.setFrameSize(520, 300);
    Plot.add("connected", Table.getColumn("seconds a slice", title), Table.getColumn("PSNR", title));
    Plot.show();
    if (folder != "") save(folder + File.separator + "springer-ranks.png");
}

// The paper gives no Q or R. The filter chooses them once, with five sources, and they serve the runs that follow.
// The ridge is left out here, as it would stand in for Q.
function chooseDeviations(rank) {
    simulate(5, "quarter");
    reconstruct("Kalman Filter...", prior(rank));
    deviations = " model_noise=" + call("dyntomo.fiji.LastRun.get", "model_noise");
    deviations += " noise=" + call("dyntomo.fiji.LastRun.get", "noise");
    close("paper-*");
}

function prior(rank) {
    return "rank=" + rank + " sigma=0.1 length=" + 1.5 * size / 128 + " start=tikhonov nonnegative=false";
}

function paperSettings(sources, rank) {
    return "" + prior(rank) + deviations + " ridge=" + 0.1 * sources;
}

// Scans a log in the paper's fan beam. Opens the scan, and the block's truth, dense wood and knots.
function simulate(sources, schedule) {
    angles = getDirectory("temp") + "springer-" + d2s(getTime(), 0) + ".csv";
    run("Plan Angles...", "views=" + sources + " frames=" + slices + " schedule=" + schedule
        + " output=[" + angles + "]");
    run("Simulate Scan...", "phantom=log " + grid() + " angles=[" + angles + "] beam=fan unit=mm sod=859.46 sdd=1564.83"
        + " source_shift=232.86 detector_shift=-24.65 tilt=9.167 bins=" + 2 * size + " pitch=" + 1154.2 / (2 * size)
        + " views=" + sources + " frames=" + slices + " noise=0.01 truth labels");
    deleted = File.delete(angles);
    rename("paper-scan");
    selectImage("log-knots");
    block = blockAroundKnots();
    keepBlock("paper-knots");
    selectImage("log-truth");
    keepBlock("paper-truth");
    // Knots and wet wood have an attenuation of 1, and heartwood 0.45.
    run("Duplicate...", "title=paper-dense duplicate");
    run("Macro...", "code=v=v>0.725 stack");
}

function grid() {
    return "size=" + size + " pixel=" + 384 / size;
}

// The 11 slices around the one with the most knots, late enough for the filter to have settled.
function blockAroundKnots() {
    most = -1;
    for (slice = floor(slices / 2); slice <= slices - 5; slice++) {
        setSlice(slice);
        if (getValue("Mean raw") > most) {
            most = getValue("Mean raw");
            middle = slice;
        }
    }
    return "" + (middle - 5) + "-" + (middle + 5);
}

// Replaces the active volume by its block.
function keepBlock(title) {
    whole = getImageID();
    run("Duplicate...", "title=" + title + " duplicate range=" + block);
    selectImage(whole);
    close();
    selectImage(title);
}

function reconstruct(command, options) {
    close("paper-result");
    selectImage("paper-scan");
    run(command, options + " " + grid());
    keepBlock("paper-result");
}

function psnr() {
    selectImage("paper-result");
    run("Compare to Reference...", "reference=paper-truth");
    return parseFloat(call("dyntomo.fiji.LastRun.get", "psnr"));
}

function diceSquared(options, reference) {
    selectImage("paper-result");
    run("Segment Density Peaks...", options);
    clusters = parseInt(call("dyntomo.fiji.LastRun.get", "labels"));
    run("Compare to Reference...", "reference=" + reference);
    close();
    return parseFloat(call("dyntomo.fiji.LastRun.get", "dice_squared"));
}
