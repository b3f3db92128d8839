// Tracks a vessel straight from four noisy views, and finds its narrowest place.
run("Open Sample...", "sample=vessel");
run("Track Tubes...", "density=1 outlines=true plot=true");
loss = Table.get("area_loss", 0, "Summary");
print("The vessel loses " + d2s(loss, 0) + " % of its area at slice " + Table.get("narrowest_slice", 0, "Summary"));
