// Reconstructs a log from five views a slice, and measures its knots.
run("Open Sample...", "sample=log");
run("Dynamic Reconstruction...", "effort=fast");
run("Segment Density Peaks...", "knots=true");
print(nResults + " knots");
for (row = 0; row < nResults; row++) {
    print("At " + d2s(getResult("position", row), 0) + " mm, " + d2s(getResult("diameter", row), 0) + " mm thick");
}
