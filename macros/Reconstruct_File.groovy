#@ File (label = "Scan") input
#@ File (label = "Result", style = "save") output
#@ String (label = "Effort", choices = {"normal", "fast", "best"}, value = "normal") effort
#@ CommandService commands

// Reconstructs one file. It needs no window, so it also runs in headless Fiji:
//   fiji --headless --run Reconstruct_File.groovy 'input="scan.tif",output="movie.tif",effort="normal"'

import dyntomo.command.ReconstructCommand

def done = commands.run(ReconstructCommand, true, "input", input, "output", output, "effort", effort).get()
println done.getOutput("report")
