package dyntomo.motion;

import dyntomo.base.Numbers;
import dyntomo.raster.Blur;
import dyntomo.raster.Slopes;
import java.util.Arrays;
import java.util.Optional;

/** At each pixel of a plane, histograms of oriented gradients in 3 x 3 cells, after N. Dalal and B. Triggs (2005). */
final class Descriptors {
    /** Pixels between the centres of cells. */
    private static final int SPACING = 3;

    private static final int DIRECTIONS = 8;

    private final int width;
    private final int height;

    /** The histograms, one after another, of a plane with a margin of one spacing. */
    private final float[] histograms;

    /** From a descriptor's first cell to each of its cells. */
    private final int[] cells = new int[9];

    Descriptors(float[] plane, int width) {
        this.width = width;
        height = plane.length / width;
        histograms = new float[start(0, height + 2 * SPACING)];
        Arrays.setAll(cells, cell -> start(cell % 3 * SPACING, cell / 3 * SPACING));
        Slopes slopes = Slopes.of(plane, width);
        Blur cell = new Blur(SPACING / 2.0);
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            float cosine = (float) StrictMath.cos(2 * Math.PI * direction / DIRECTIONS);
            float sine = (float) StrictMath.sin(2 * Math.PI * direction / DIRECTIONS);
            float[] rise = new float[plane.length];
            for (int pixel = 0; pixel < rise.length; pixel++) {
                rise[pixel] = Math.max(0, cosine * slopes.right()[pixel] + sine * slopes.down()[pixel]);
            }
            float[] pooled = cell.apply(rise, width);
            for (int row = 0; row < height + 2 * SPACING; row++) {
                int source = Numbers.clamp(row - SPACING, 0, height - 1) * width;
                for (int column = 0; column < width + 2 * SPACING; column++) {
                    histograms[start(column, row) + direction] =
                            pooled[source + Numbers.clamp(column - SPACING, 0, width - 1)];
                }
            }
        }
    }

    /** The squared distance from a pixel's descriptor to that of the other plane where a match points. */
    float distance(Match match, Descriptors other) {
        int column = Numbers.clamp(match.column() + match.right(), 0, width - 1);
        int row = Numbers.clamp(match.row() + match.down(), 0, height - 1);
        return distance(start(match.column(), match.row()), other, start(column, row), Float.POSITIVE_INFINITY);
    }

    /** The most similar pixel of the other plane within a reach along both axes, if its distance is below a limit. */
    Optional<Match> nearest(int column, int row, Descriptors other, int reach, float limit) {
        int own = start(column, row);
        float least = limit;
        Match best = null;
        for (int y = Math.max(0, row - reach); y <= Math.min(height - 1, row + reach); y++) {
            for (int x = Math.max(0, column - reach); x <= Math.min(width - 1, column + reach); x++) {
                float distance = distance(own, other, start(x, y), least);
                if (distance < least) {
                    least = distance;
                    best = new Match(column, row, x - column, y - row);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Whether a pixel that is not next to a match's end, and is within reach of its start, is closer than a limit. */
    boolean hasRival(Match match, Descriptors other, int reach, float limit) {
        int own = start(match.column(), match.row());
        for (int y = Math.max(0, match.row() - reach); y <= Math.min(height - 1, match.row() + reach); y++) {
            for (int x = Math.max(0, match.column() - reach); x <= Math.min(width - 1, match.column() + reach); x++) {
                int apart = Math.max(
                        Math.abs(x - match.column() - match.right()), Math.abs(y - match.row() - match.down()));
                if (apart > SPACING && distance(own, other, start(x, y), limit) < limit) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The sum stops once it reaches the limit. */
    private float distance(int own, Descriptors other, int theirs, float limit) {
        float sum = 0;
        for (int cell = 0; cell < cells.length && sum < limit; cell++) {
            for (int direction = 0; direction < DIRECTIONS; direction++) {
                float difference =
                        histograms[own + cells[cell] + direction] - other.histograms[theirs + cells[cell] + direction];
                sum += difference * difference;
            }
        }
        return sum;
    }

    private int start(int column, int row) {
        return (row * (width + 2 * SPACING) + column) * DIRECTIONS;
    }
}
