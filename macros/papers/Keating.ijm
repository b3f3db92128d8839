// Keating and Pasha: "A scalable sequential framework for dynamic inverse problems via model parameter estimation".
// The argument is "quick", a folder for the tables and plots, or both. See docs/papers.md.
var showTable, folder;
showTable = File.getDirectory(getInfo("macro.filepath")) + "Show_Table.ijm";
quick = startsWith(getArgument() + " ", "quick ");
folder = String.trim(substring(getArgument(), 5 * quick));

setBatchMode(true);
if (quick) {
    second = "rank=100 sigma=0.375 length=2.9 model_noise=0.375 noise=0.375 passes=3";
    compareMethods("Keating 11 views", "size=24 pixel=1", "frames=6 views=11", second, 7, 20, 1);
} else {
    // Section 5.2, with pixels four times as wide. The length is scaled with them, and zeta with the patch's area.
    first = "rank=650 sigma=0.28 length=2.75 model_noise=8.854 noise=0.28 passes=2";
    compareMethods("Keating 5 views", "size=100 pixel=4", "frames=31 views=5 pitch=4", first, 0.8, 100, 12);
    // Section 5.3.
    second = "rank=1000 sigma=0.375 length=2.9 model_noise=0.375 noise=0.375 passes=5";
    compareMethods("Keating 11 views", "size=64 pixel=1", "frames=13 views=11", second, 7, 100, 0);
}

// A row for each of the paper's eleven methods, and one for ours. Memory is measured for the first `weighed` rows.
function compareMethods(title, grid, scan, kalman, zeta, iterations, weighed) {
    run("Simulate Scan...", "phantom=blocks " + grid + " " + scan + " noise=0.01 truth");
    rename("paper-scan");
    Table.create(title);

    names = newArray("AAO", "AAO-ST", "AAO-OF");
    penalties = newArray("l1", "tv", "flow");
    for (i = 0; i < names.length; i++) {
        options = grid + " method=" + penalties[i] + " iterations=" + iterations;
        addRow(title, names[i], "All-at-Once Reconstruction...", "all-at-once", options, weighed);
    }
    suffixes = newArray("", "-M1", "-M2", "-M3");
    motions = newArray("none", "flow", "dmd zeta=" + zeta, "patch-dmd patch=2 zeta=" + zeta);
    prefixes = newArray("IRKFS", "EMIRKFS");
    learning = newArray("false", "true");
    for (em = 0; em < 2; em++) {
        for (i = 0; i < motions.length; i++) {
            options = grid + " " + kalman + " start=tikhonov nonnegative=false safeguard=false em=" + learning[em]
                + " motion=" + motions[i];
            name = "" + prefixes[em] + suffixes[i];
            addRow(title, name, "Kalman Smoother...", "smooth", options, weighed);
        }
    }
    addRow(title, "reconstruct", "Dynamic Reconstruction...", "reconstruct", grid, weighed);

    close("paper-scan");
    close("blocks-truth");
    runMacro(showTable, title + "|" + folder + "|");
    plotAgainstTime(title, "error");
    if (weighed >= Table.size(title)) plotAgainstTime(title, "heap MB");
}

function addRow(title, name, command, shellName, options, weighed) {
    row = Table.size(title);
    selectImage("paper-scan");
    start = getTime();
    run(command, options);
    seconds = (getTime() - start) / 1000;
    weight = call("dyntomo.fiji.LastRun.get", "weight");
    run("Compare to Reference...", "reference=blocks-truth");
    close();
    Table.set("method", row, name, title);
    Table.set("error", row, parseFloat(call("dyntomo.fiji.LastRun.get", "rre")), title);
    Table.set("seconds", row, seconds, title);
    // The all-at-once solver has filled its subspace long before 20 iterations.
    if (weight != "") options = replace(options, "iterations=[0-9]+", "iterations=20 weight=" + weight);
    if (row < weighed) Table.set("heap MB", row, smallestHeap(shellName, options), title);
    else if (weighed > 0) Table.set("heap MB", row, NaN, title);
}

// The smallest heap of 16, 24, 32, 48, 64... MB in which a Java of its own finishes the command, or NaN if none does.
// The heap's use inside ImageJ would say little, as it counts garbage and the smoother fills what room it finds.
function smallestHeap(shellName, options) {
    stem = getDirectory("temp") + "keating-" + getTime();
    selectImage("paper-scan");
    save(stem + "-scan.tif");
    rename("paper-scan");
    paths = newArray(getInfo("java.class.path"), getDirectory("plugins") + "*", getDirectory("imagej") + "jars/*");
    found = NaN;
    for (step = 0; step < 16 && isNaN(found); step++) {
        megabytes = (16 + 8 * (step % 2)) * pow(2, floor(step / 2));
        java = newArray(getInfo("java.home") + "/bin/java", "-Xmx" + megabytes + "m", "-XX:+UseSerialGC",
            "-Djava.awt.headless=true", "-cp", String.join(paths, getInfo("path.separator")), "dyntomo.shell.Shell",
            shellName, "input=" + stem + "-scan.tif", "output=" + stem + ".tif");
        said = execute(Array.concat(java, split(options, " ")));
        if (File.exists(stem + ".tif")) found = megabytes;
    }
    deleted = File.delete(stem + ".tif");
    deleted = File.delete(stem + "-scan.tif");
    return found;
}

// Java reads its arguments from a file, since exec takes no array.
function execute(words) {
    file = getDirectory("temp") + "keating-" + getTime() + ".txt";
    File.saveString(replace("\"" + String.join(Array.slice(words, 1), "\"\n\"") + "\"", "\\\\", "/"), file);
    said = exec(words[0], "@" + file);
    deleted = File.delete(file);
    return said;
}

function plotAgainstTime(title, column) {
    seconds = Table.getColumn("seconds", title);
    values = Table.getColumn(column, title);
    Array.getStatistics(seconds, shortest, longest);
    Array.getStatistics(values, least, most);
    colours = newArray("#d55e00", "#0072b2", "#009e73", "#000000");
    shapes = newArray("circle", "box", "triangle", "diamond");
    Plot.create(title + " " + column, "seconds", column);
    Plot.setFrameSize(520, 300);
    legend = "";
    for (row = 0; row < values.length; row++) {
        // A colour for each family of methods, and a shape for each member.
        colour = colours[floor((row + 1) / 4)];
        Plot.setColor(colour, colour);
        Plot.add(shapes[(row + 1) % 4], Array.slice(seconds, row, row + 1), Array.slice(values, row, row + 1));
        legend += Table.getString("method", row, title) + "\n";
    }
    Plot.setLimits(0, 1.45 * longest, 0, 1.1 * most);
    Plot.setColor("black");
    Plot.setLegend(legend, "top-right");
    Plot.show();
    if (folder != "") save(folder + File.separator + replace(toLowerCase(getTitle()), " ", "-") + ".png");
}
