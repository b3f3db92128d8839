package dyntomo.analytic;

import dyntomo.scan.Grid;

/** A function of a point: perX x + perY y + constant. */
record Linear(double perX, double perY, double constant) {
    Linear turned(double angle) {
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        return new Linear(cosine * perX - sine * perY, sine * perX + cosine * perY, constant);
    }

    /** This function times a factor, plus another function times another. */
    Linear mixed(double factor, Linear other, double otherFactor) {
        return new Linear(
                factor * perX + otherFactor * other.perX,
                factor * perY + otherFactor * other.perY,
                factor * constant + otherFactor * other.constant);
    }

    /** The same function with the column as x and the row as y. */
    Linear ofPixels(Grid grid) {
        double edge = (grid.size() - 1) / 2.0 * grid.pixel();
        return new Linear(perX * grid.pixel(), -perY * grid.pixel(), at(grid.centreX() - edge, grid.centreY() + edge));
    }

    Linear transposed() {
        return new Linear(perY, perX, constant);
    }

    double at(double x, double y) {
        return perX * x + perY * y + constant;
    }
}
