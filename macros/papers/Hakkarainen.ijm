// Hakkarainen, Purisha, Solonen and Siltanen: "Undersampled dynamic X-ray tomography with dimension reduction
// Kalman filter". The argument is "quick", a folder for the tables and plots, or both. See docs/papers.md.
var showTable, folder;
showTable = File.getDirectory(getInfo("macro.filepath")) + "Show_Table.ijm";
quick = startsWith(getArgument() + " ", "quick ");
folder = String.trim(substring(getArgument(), 5 * quick));

setBatchMode(true);
if (quick) {
    sweepRanks(48, newArray(30, 300));
    followFrames("growing", 32, 12, 150);
} else {
    // The images are half as wide as the paper's. Rank 750 is the share of the pixels that 3000 is there.
    sweepRanks(164, newArray(100, 500, 1000, 3000));
    followFrames("growing", 64, 25, 750);
    followFrames("heart", 64, 25, 750);
}

// Section 3.1: a still object from 120 and 20 views. The paper's correlation length is 3 % of the image.
// Tikhonov does not use the noise, and giving one saves its fit.
function sweepRanks(size, ranks) {
    title = "Hakkarainen ranks";
    Table.create(title);
    Table.setColumn("rank", ranks, title);
    grid = "size=" + size + " pixel=1";
    prior = " sigma=1 length=" + 0.03 * size;
    counts = newArray(120, 20);
    for (c = 0; c < counts.length; c++) {
        views = counts[c];
        simulate("phantom=still frames=1 " + grid, views, 1);
        full = errorOf("Static Reconstruction...", grid + " method=tikhonov gamma=10");
        for (row = 0; row < ranks.length; row++) {
            reduced = grid + prior + " rank=" + ranks[row];
            error = errorOf("Static Reconstruction...", reduced + " method=reduced-tikhonov gamma=10 noise=1");
            Table.set("reduced Tikhonov " + views, row, error, title);
            error = errorOf("Static Reconstruction...", reduced + " method=reduced-bayes");
            Table.set("reduced Bayes " + views, row, error, title);
            Table.set("full Tikhonov " + views, row, full, title);
        }
        closeScan();
    }
    runMacro(showTable, title + "|" + folder + "|relative error");
}

// Sections 3.2 and 3.3: 4 and 10 views a frame that turn through 60 directions, against Tikhonov from all 60.
function followFrames(phantom, size, frames, rank) {
    grid = "size=" + size + " pixel=1";
    object = "phantom=" + phantom + " " + grid;
    prior = grid + " rank=" + rank + " sigma=0.1 length=1.5";
    tikhonov = prior + " method=reduced-tikhonov gamma=10 noise=1";
    kalman = prior + " model_noise=0.1 noise=0.1 nonnegative=true";

    simulate(object, 60, frames);
    errorOf("Static Reconstruction...", tikhonov);
    dense = results("rre");
    closeScan();
    counts = newArray(4, 10);
    for (c = 0; c < counts.length; c++) {
        title = "Hakkarainen " + phantom + " " + counts[c] + " views";
        Table.create(title);
        Table.setColumn("frame", Array.slice(Array.getSequence(frames + 1), 1), title);
        Table.setColumn("Tikhonov from 60 views", dense, title);
        simulate(object, counts[c], frames);
        addCurve(title, "Tikhonov", "Static Reconstruction...", tikhonov);
        addCurve(title, "filter", "Kalman Filter...", kalman);
        addCurve(title, "smoother", "Kalman Smoother...", kalman);
        addCurve(title, "filter with flow", "Kalman Filter...", kalman + " motion=flow flow_start=10");
        addCurve(title, "reconstruct", "Dynamic Reconstruction...", grid);
        closeScan();
        runMacro(showTable, title + "|" + folder + "|relative error");
    }
}

// Opens "paper-scan" and "paper-truth". The views are spread over 180 degrees, and turn by 3 degrees a frame.
function simulate(object, views, frames) {
    angles = getDirectory("temp") + "hakkarainen-" + d2s(getTime(), 0) + ".csv";
    run("Plan Angles...", "views=" + views + " frames=" + frames + " span=180 schedule=step step=3"
        + " output=[" + angles + "]");
    run("Simulate Scan...", object + " angles=[" + angles + "] noise=0.01 truth");
    deleted = File.delete(angles);
    truth = replace(getTitle(), "-scan.*", "-truth");
    rename("paper-scan");
    selectImage(truth);
    rename("paper-truth");
}

function closeScan() {
    close("paper-scan");
    close("paper-truth");
}

// Reconstructs the scan and returns the mean error. The Results table gets that of each frame.
function errorOf(command, options) {
    selectImage("paper-scan");
    run(command, options);
    run("Compare to Reference...", "reference=paper-truth");
    close();
    return parseFloat(call("dyntomo.fiji.LastRun.get", "rre"));
}

function addCurve(title, name, command, options) {
    errorOf(command, options);
    errors = results("rre");
    Table.setColumn(name, errors, title);
}

// A column of the Results table. Table.getColumn cannot find that table in a batch run, where it has no window.
function results(column) {
    values = newArray(nResults);
    for (i = 0; i < nResults; i++) values[i] = getResult(column, i);
    return values;
}
