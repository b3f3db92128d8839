// Used by the other macros here. It shows a table, plots it, and saves both if there is a folder.
// The argument is "title|folder|y label". With a y label, the other columns are plotted against the first.
parts = split(replace(getArgument(), "\\|", " | "), "|");
title = String.trim(parts[0]);
folder = String.trim(parts[1]);
label = String.trim(parts[2]);
file = folder + File.separator + replace(toLowerCase(title), "[^a-z0-9]+", "-");

Table.update(title);
if (folder != "") {
    File.makeDirectory(folder);
    if (!File.isDirectory(folder)) exit("The folder " + folder + " cannot be made. Give one whose parent exists.");
    Table.save(file + ".csv", title);
}
if (label != "") {
    plotColumns(title, label);
    if (folder != "") save(file + ".png");
}

function plotColumns(title, label) {
    colours = newArray("#000000", "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#999999");
    columns = split(String.trim(Table.headings(title)), "\t");
    x = Table.getColumn(columns[0], title);
    Plot.create(title + " plot", columns[0], label);
    Plot.setFrameSize(520, 300);
    Plot.setLineWidth(2);
    low = 1 / 0;
    high = -1 / 0;
    for (i = 1; i < columns.length; i++) {
        y = Table.getColumn(columns[i], title);
        Array.getStatistics(y, least, most);
        low = minOf(low, least);
        high = maxOf(high, most);
        Plot.setColor(colours[(i - 1) % colours.length]);
        Plot.add("line", x, y);
    }
    // The room above the curves is for the legend.
    Plot.setLimits(x[0], x[x.length - 1], low - 0.05 * (high - low), high + 0.1 * columns.length * (high - low));
    Plot.setLineWidth(1);
    Plot.setColor("black");
    Plot.setLegend(String.join(Array.slice(columns, 1), "\n"), "top-right");
    Plot.show();
}
