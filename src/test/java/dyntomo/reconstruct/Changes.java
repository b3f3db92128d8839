package dyntomo.reconstruct;

import dyntomo.Ellipses;
import dyntomo.base.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Scenes that change in one way each, over {@link #VIEWS} views. */
enum Changes {
    STILL,
    /** Squeezed from top to bottom by a sixth. */
    SQUEEZED,
    /** Turned by 20 degrees. */
    TURNED,
    /** Pores fill one after another. */
    FILLING,
    /** Squeezed, while a crack opens halfway through. */
    CRACKED,
    /** Two grains pass each other. */
    PASSING;

    static final int VIEWS = 150;
    private static final double[][] GRAINS = {
        {-7, 8, 3, 0.04},
        {4, 9, 2.5, -0.04},
        {9, 1, 2.5, 0.05},
        {-1, 1, 3, -0.04},
        {-10, -2, 2, 0.05},
        {-4, -9, 2.5, -0.04},
        {6, -8, 3, 0.03}
    };

    Ellipses scene() {
        return new Ellipses(view -> at(view / (VIEWS - 1.0)));
    }

    private List<double[]> at(double time) {
        double height = this == SQUEEZED || this == CRACKED ? 1 - time / 6 : 1;
        double turn = this == TURNED ? Math.toRadians(20) * time : 0;
        List<double[]> scene = new ArrayList<>();
        scene.add(new double[] {0, 0, 16, 16 * height, 0.04});
        for (int index = 0; index < GRAINS.length; index++) {
            double[] grain = GRAINS[index];
            double full = this == FILLING && grain[3] < 0 ? Numbers.clamp(8 * (time - 0.12 * index - 0.1), 0, 1) : 0;
            scene.add(new double[] {
                grain[0] * Math.cos(turn) - grain[1] * Math.sin(turn),
                height * (grain[0] * Math.sin(turn) + grain[1] * Math.cos(turn)),
                grain[2],
                grain[2] * height,
                grain[3] + 0.07 * full
            });
        }
        if (this == CRACKED && time > 0.5) {
            scene.add(new double[] {3.5, -1, 1.3, 6, -0.04});
        }
        if (this == PASSING) {
            scene.add(new double[] {-9 + 18 * time, 4.5, 3, 3, 0.05});
            scene.add(new double[] {9 - 18 * time, -4, 3, 3, 0.05});
        }
        return scene;
    }
}
