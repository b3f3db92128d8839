// Bresler, Fessler and Macovski: "Model-based estimation techniques for 3-D reconstruction from projections".
// The argument is "quick", a folder for the tables and plots, or both. See docs/papers.md.
var showTable, folder, slices;
var trueSlice, trueX, trueY, trueRadius;
showTable = File.getDirectory(getInfo("macro.filepath")) + "Show_Table.ijm";
quick = startsWith(getArgument() + " ", "quick ");
folder = String.trim(substring(getArgument(), 5 * quick));

setBatchMode(true);
if (quick) {
    slices = 48;
    trackOneTube(1);
    trackThreeTubes(newArray(1.2, 2.4), 1);
} else {
    slices = 128;
    trackOneTube(10);
    trackThreeTubes(newArray(0.6, 1.2, 2.4), 4);
}

// Table 1 and figure 10. The first three methods have the paper's settings.
function trackOneTube(seeds) {
    title = "Bresler table 1";
    track = "Bresler track";
    Table.create(title);
    Table.create(track);
    methods = newArray("simple", "hierarchical candidates=2", "fsrs frequencies=16", "hierarchical", "auto");
    sums = newArray(methods.length * 10);
    for (seed = 1; seed <= seeds; seed++) {
        simulate(1, 0.6, seed);
        if (seed == 1) Table.setColumn("slice", trueSlice, track);
        if (seed == 1) Table.setColumn("truth", trueX, track);
        for (row = 0; row < methods.length; row++) {
            x = addErrors(methods[row], sums, row);
            if (seed == 1 && row != 3) Table.setColumn(methods[row], x, track);
        }
        close("tubes-scan");
    }
    for (row = 0; row < methods.length; row++) {
        Table.set("method", row, methods[row], title);
        setErrors(title, sums, row, seeds);
    }
    runMacro(showTable, title + "|" + folder + "|");
    runMacro(showTable, track + "|" + folder + "|x (pixels)");
}

// Figures 11 and 12, for which the paper gives no noise level.
function trackThreeTubes(ratios, seeds) {
    title = "Bresler three tubes";
    Table.create(title);
    methods = newArray("hierarchical", "auto");
    sums = newArray(ratios.length * methods.length * 10);
    for (r = 0; r < ratios.length; r++) {
        for (seed = 1; seed <= seeds; seed++) {
            simulate(3, ratios[r], seed);
            for (m = 0; m < methods.length; m++) x = addErrors(methods[m], sums, r * methods.length + m);
            close("tubes-scan");
        }
        for (m = 0; m < methods.length; m++) {
            row = r * methods.length + m;
            Table.set("method", row, methods[m], title);
            Table.set("SNR", row, ratios[r], title);
            setErrors(title, sums, row, seeds);
        }
    }
    runMacro(showTable, title + "|" + folder + "|");
}

// Four views of 64 bins. The ratio is the peak of the widest tube's projection over the noise's standard deviation.
function simulate(tubes, ratio, seed) {
    object = "phantom=tubes size=64 bins=64 views=4 angles=0:45 frames=" + slices + " tubes=" + tubes + " seed=" + seed;
    run("Simulate Scan...", object + " table");
    trueSlice = results("slice");
    trueX = results("x");
    trueY = results("y");
    trueRadius = results("radius");
    Array.getStatistics(trueRadius, narrowest, widest);
    Stack.getStatistics(count, mean, least, most, deviation);
    close();
    // The noise key is a share of the scan's root mean square.
    run("Simulate Scan...", object + " noise=" + 2 * widest / ratio / sqrt(mean * mean + deviation * deviation));
}

// Tracks the scan and adds to a row's ten sums. Each true section is paired with the nearest one found in its slice,
// if that is within 12 pixels, the widest tube's diameter. Returns the x of each partner.
function addErrors(method, sums, row) {
    selectImage("tubes-scan");
    run("Track Tubes...", "density=1 method=" + method);
    at = 10 * row;
    sums[at + 8] += parseInt(call("dyntomo.fiji.LastRun.get", "tubes"));
    sums[at + 7] += trueSlice.length;
    sums[at + 9] += nResults;
    partners = Array.fill(newArray(trueSlice.length), NaN);
    if (nResults == 0) return partners;
    slice = results("slice");
    x = results("x");
    y = results("y");
    for (i = 0; i < trueSlice.length; i++) {
        nearest = -1;
        reach = 12;
        for (j = 0; j < slice.length; j++) {
            if (slice[j] != trueSlice[i]) continue;
            distance = sqrt(pow(x[j] - trueX[i], 2) + pow(y[j] - trueY[i], 2));
            if (distance < reach) {
                nearest = j;
                reach = distance;
            }
        }
        if (nearest < 0) continue;
        partners[i] = x[nearest];
        terms = newArray(x[nearest] - trueX[i], y[nearest] - trueY[i], getResult("radius", nearest) - trueRadius[i],
            getResult("x_sd", nearest), getResult("y_sd", nearest), getResult("radius_sd", nearest), 1);
        for (k = 0; k < terms.length; k++) sums[at + k] += pow(terms[k], 2);
    }
    return partners;
}

// Root mean squares over the paired sections of all seeds, and the share of true sections that have a partner.
function setErrors(title, sums, row, seeds) {
    at = 10 * row;
    columns = newArray("x", "y", "radius", "predicted x", "predicted y", "predicted radius");
    for (k = 0; k < columns.length; k++) Table.set(columns[k], row, sqrt(sums[at + k] / sums[at + 6]), title);
    Table.set("share found", row, sums[at + 6] / sums[at + 7], title);
    Table.set("share spurious", row, 1 - sums[at + 6] / sums[at + 9], title);
    Table.set("tubes", row, sums[at + 8] / seeds, title);
}

// A column of the Results table. Table.getColumn cannot find that table in a batch run, where it has no window.
function results(column) {
    values = newArray(nResults);
    for (i = 0; i < nResults; i++) values[i] = getResult(column, i);
    return values;
}
