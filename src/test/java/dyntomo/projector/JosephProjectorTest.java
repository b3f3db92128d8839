package dyntomo.projector;

import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;

class JosephProjectorTest extends ProjectorContract {
    @Override
    Projector projector(Geometry geometry, Grid grid) {
        return new JosephProjector(geometry, 0, grid);
    }
}
