// Keating and Pasha: "A scalable sequential framework for dynamic inverse problems via model parameter estimation".
// The argument is "quick", a folder for the tables and plots, or both. See docs/papers.md.
var showTable, folder;
// The settings of the experiment in hand. Memory is measured for the first `weighed` methods.
var iterations, kalman, zeta, weighed;
showTable = File.getDirectory(getInfo("macro.filepath")) + "Show_Table.ijm";
quick = startsWith(getArgument() + " ", "quick ");
folder = String.trim(substring(getArgument(), 5 * quick));

all = split("AAO AAO-ST AAO-OF IRKFS IRKFS-M1 IRKFS-M2 IRKFS-M3 EMIRKFS EMIRKFS-M1 EMIRKFS-M2 EMIRKFS-M3 reconstruct");
setBatchMode(true);
if (quick) {
    iterations = 20;
    weighed = 1;
    zeta = 7;
    kalman = "rank=100 sigma=0.375 length=2.9 model_noise=0.375 noise=0.375 passes=3";
    compareMethods("Keating 11 views", all, "size=24 pixel=1", "frames=6 views=11");
} else {
    iterations = 100;
    weighed = all.length;
    // Section 5.3, at three quarters of its width. The rank keeps its share of the pixels.
    zeta = 7;
    kalman = "rank=560 sigma=0.375 length=2.2 model_noise=0.375 noise=0.375 passes=5";
    compareMethods("Keating 11 views", all, "size=48 pixel=1", "frames=13 views=11");
    // Section 5.2, with pixels four times as wide. The length is scaled with them, and zeta with the patch's pixels.
    zeta = 0.8;
    kalman = "rank=650 sigma=0.28 length=2.75 model_noise=8.854 noise=0.28 passes=2";
    some = newArray("AAO-ST", "IRKFS", "EMIRKFS-M3", "chosen IRKFS", "chosen EMIRKFS-M3", "reconstruct");
    compareMethods("Keating 5 views", some, "size=100 pixel=4", "frames=31 views=5 pitch=4");
}

function compareMethods(title, names, grid, scan) {
    run("Simulate Scan...", "phantom=blocks " + grid + " " + scan + " noise=0.01 truth");
    rename("paper-scan");
    Table.create(title);
    for (row = 0; row < names.length; row++) {
        method = commandOf(names[row]);
        options = grid + " " + method[2];
        selectImage("paper-scan");
        start = getTime();
        run(method[0], options);
        seconds = (getTime() - start) / 1000;
        // Memory stops growing after the second pass, and once the all-at-once solver has filled its subspace.
        brief = replace(options, "passes=[0-9]+", "passes=2");
        weight = call("dyntomo.fiji.LastRun.get", "weight");
        brief = replace(brief, "iterations=[0-9]+", "iterations=20 weight=" + weight);
        run("Compare to Reference...", "reference=blocks-truth");
        close();
        Table.set("method", row, names[row], title);
        Table.set("error", row, parseFloat(call("dyntomo.fiji.LastRun.get", "rre")), title);
        Table.set("seconds", row, seconds, title);
        heap = NaN;
        if (row < weighed) heap = smallestHeap(method[1], brief);
        Table.set("heap MB", row, heap, title);
    }
    close("paper-scan");
    close("blocks-truth");
    runMacro(showTable, title + "|" + folder + "|");
    if (names.length == 12) plotAgainstTime(title, "error");
    if (names.length == 12 && weighed == 12) plotAgainstTime(title, "heap MB");
}

// The menu entry, the shell's name for it, and the options, of a method as the paper names it.
function commandOf(name) {
    if (name == "reconstruct") return newArray("Dynamic Reconstruction...", "reconstruct", "");
    // These two have the paper's rank, and leave the rest to the data.
    if (name == "chosen IRKFS") return newArray("Kalman Smoother...", "smooth", "rank=650");
    if (name == "chosen EMIRKFS-M3")
        return newArray("Kalman Smoother...", "smooth", "rank=650 passes=2 em=true motion=patch-dmd");
    if (startsWith(name, "AAO")) {
        options = "method=l1";
        if (name == "AAO-ST") options = "method=tv";
        if (name == "AAO-OF") options = "method=flow";
        return newArray("All-at-Once Reconstruction...", "all-at-once", options + " iterations=" + iterations);
    }
    options = kalman + " start=tikhonov nonnegative=false safeguard=false";
    if (startsWith(name, "EM")) options += " em=true";
    if (endsWith(name, "M1")) options += " motion=flow";
    if (endsWith(name, "M2")) options += " motion=dmd zeta=" + zeta;
    if (endsWith(name, "M3")) options += " motion=patch-dmd patch=2 zeta=" + zeta;
    return newArray("Kalman Smoother...", "smooth", options);
}

// The smallest heap of 16, 24, 32, 48, 64... MB in which a Java of its own finishes the command, or NaN if none does.
// The heap's use inside ImageJ would say little, as it counts garbage and the smoother fills what room it finds.
function smallestHeap(shellName, options) {
    stem = getDirectory("temp") + "keating-" + d2s(getTime(), 0);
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
    file = getDirectory("temp") + "keating-" + d2s(getTime(), 0) + ".txt";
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
