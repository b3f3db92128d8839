// Reconstructs every scan in a folder into its subfolder "results". A bad file does not stop the run: it is listed in
// results/failed.txt. The folder is the macro's argument, or is asked for.
folder = getArgument();
if (folder == "") folder = getDirectory("Folder of scans");
results = folder + "/results/";
File.makeDirectory(results);
setBatchMode(true);
names = getFileList(folder);
failures = "";
for (i = 0; i < names.length; i++) {
    if (!endsWith(names[i], "/")) {
        error = reconstruct(folder + "/" + names[i], results + names[i] + "-movie.tif");
        if (error != "") failures += names[i] + ": " + error + "\n";
    }
}
File.saveString(failures, results + "failed.txt");
if (failures != "") print("These files failed:\n" + failures);

// Returns what was wrong, or nothing.
function reconstruct(scan, movie) {
    // In options, "] " ends a name, and what follows would be taken for more options.
    if (indexOf(scan, "] ") >= 0) return "Its path has a ] before a space. Rename it.";
    run("Dynamic Reconstruction...", "input=[" + scan + "] output=[" + movie + "] on_error=continue");
    message = call("dyntomo.fiji.LastRun.error");
    if (message == "") close();
    return message;
}
