#@ net.imglib2.RandomAccessibleInterval (label = "Line integrals: bin, view, frame") sinograms
#@ String (label = "Angles in degrees, with ; between frames", value = "0, 60, 120; 30, 90, 150") degrees
#@output net.imglib2.RandomAccessibleInterval movie

// Reconstructs an ImgLib2 image of a parallel beam, in pixels as wide as its bins.

import dyntomo.Tomography
import dyntomo.scan.Angles
import dyntomo.scan.Detector
import dyntomo.scan.Geometry
import dyntomo.scan.ParallelBeam

def angles = new Angles(degrees.split(";").collect { it.split(",")*.toDouble() } as double[][])
def geometry = new Geometry(new ParallelBeam(), new Detector(sinograms.dimension(0) as int, 1), angles)
movie = Tomography.of(sinograms, geometry).reconstruct()
