// Scans a beating heart with five views a frame, reconstructs it, and measures the error.
run("Simulate Scan...", "phantom=heart size=64 frames=16 views=5 noise=0.01 truth");
run("Dynamic Reconstruction...", "size=64 pixel=1");
run("Compare to Reference...", "reference=heart-truth");
