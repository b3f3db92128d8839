package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.raster.Axis;
import dyntomo.raster.Lattice;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FlowEquationsTest {
    private static final Lattice BOX = new Lattice(4, 3, 5);
    private static final double DEPTH = 2;

    @Test
    void relaxingFindsTheLeastSumOfSquaresInAVolume() {
        Random random = new Random(1);
        double[][] demands = new double[2 * BOX.size()][];
        Flow flow = Flow.still(BOX);
        FlowEquations equations = new FlowEquations(flow);
        for (int i = 0; i < demands.length; i++) {
            double[] demand = random.doubles(4, -1, 1).toArray();
            demands[i] = demand;
            equations.demandAlong(i / 2, 3, (float) demand[0], (float) demand[1], (float) demand[2], (float) demand[3]);
        }
        equations.smooth(1, 1, DEPTH);
        equations.relax(200);
        for (int axis = 0; axis < 3; axis++) {
            for (int voxel = 0; voxel < BOX.size(); voxel++) {
                Flow more = flow.copy();
                Flow less = flow.copy();
                more.along(axis)[voxel] += 1;
                less.along(axis)[voxel] -= 1;
                assertEquals(0, cost(more, demands) - cost(less, demands), 2e-3);
            }
        }
    }

    private static double cost(Flow flow, double[][] demands) {
        double sum = 0;
        for (int i = 0; i < demands.length; i++) {
            double miss = -demands[i][3];
            for (int axis = 0; axis < 3; axis++) {
                miss += demands[i][axis] * flow.along(axis)[i / 2];
            }
            sum += 3 * miss * miss;
        }
        for (int index = 0; index < 3; index++) {
            Axis axis = new Axis(BOX, index);
            for (int voxel = 0; voxel < BOX.size(); voxel++) {
                for (int part = 0; part < 3 && voxel / axis.stride() % axis.length() > 0; part++) {
                    double rise = flow.along(part)[voxel] - flow.along(part)[voxel - axis.stride()];
                    sum += Math.pow(rise / (index == 2 ? DEPTH : 1), 2);
                }
            }
        }
        return sum;
    }
}
