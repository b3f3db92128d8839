// The Kalman filter of the log paper, with its settings, on a simulated log in a shifted and tilted fan beam.
// The argument, if there is one, is a smaller rank for a quick try.
rank = 3000;
if (getArgument() != "") rank = parseInt(getArgument());
views = 5;
angles = getDirectory("temp") + "log-angles-" + getTime() + ".csv";
run("Plan Angles...", "views=" + views + " frames=16 schedule=quarter output=[" + angles + "]");
run("Simulate Scan...", "phantom=log size=128 pixel=3 angles=[" + angles + "] beam=fan sod=860 sdd=1565 pitch=4 bins=288"
    + " source_shift=233 detector_shift=-25 tilt=9.2 unit=mm noise=0.01 truth");
deleted = File.delete(angles);
run("Kalman Filter...", "size=128 pixel=3 rank=" + rank + " sigma=0.1 length=1.5 start=tikhonov ridge=" + 0.1 * views);
run("Compare to Reference...", "reference=log-truth");
