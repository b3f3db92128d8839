// Opens a scan of a beating heart with five views a frame, reconstructs it, and measures the error.
run("Open Sample...", "sample=moving-object truth=true");
run("Dynamic Reconstruction...", "effort=fast");
run("Compare to Reference...", "reference=moving-object-truth plot=true");
print("Relative error: " + call("dyntomo.fiji.LastRun.get", "rre"));
