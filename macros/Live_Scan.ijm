// Reconstructs each frame as the scanner writes it into a folder, one TIFF a frame, until none has come for 5 seconds.
// The folder is the macro's argument, or is asked for. It also holds angles.csv, with a row of angles for each frame.
folder = getArgument();
if (folder == "") folder = getDirectory("Folder that the scanner fills");
run("Live Reconstruction...", "folder=[" + folder + "] angles=[" + folder + "/angles.csv] lag=1 timeout=5");
print(nSlices + " frames, " + call("dyntomo.fiji.LastRun.get", "seconds_per_frame") + " seconds each");
