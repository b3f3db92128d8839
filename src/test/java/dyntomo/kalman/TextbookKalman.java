package dyntomo.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import dyntomo.projector.Projector;
import dyntomo.scan.Hyperstack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The plain Kalman filter and Rauch-Tung-Striebel smoother on whole images, with every matrix dense. */
final class TextbookKalman {
    final List<SimpleMatrix> filtered = new ArrayList<>();
    final List<SimpleMatrix> filteredCovariances = new ArrayList<>();
    final List<SimpleMatrix> smoothed;
    final List<SimpleMatrix> smoothedCovariances;

    /** Minus twice the log likelihood, without its constant. */
    double cost;

    /** The ridge is a precision that joins the predicted one. */
    TextbookKalman(
            List<Frame> frames,
            SimpleMatrix prior,
            SimpleMatrix motion,
            SimpleMatrix change,
            IntToDoubleFunction noise,
            SimpleMatrix ridge) {
        SimpleMatrix mean = new SimpleMatrix(prior.getNumRows(), 1);
        SimpleMatrix covariance = prior;
        for (Frame frame : frames) {
            if (!filtered.isEmpty()) {
                mean = motion.mult(mean);
                covariance = motion.mult(covariance)
                        .mult(motion.transpose())
                        .plus(change)
                        .invert()
                        .plus(ridge)
                        .invert();
            }
            int[] rays = IntStream.range(0, frame.values().length)
                    .filter(frame::isMeasured)
                    .toArray();
            if (rays.length > 0) {
                SimpleMatrix matrix = matrix(frame.projector(), rays);
                SimpleMatrix residual = new SimpleMatrix(Arrays.stream(rays)
                                .mapToDouble(ray -> frame.values()[ray])
                                .toArray())
                        .minus(matrix.mult(mean));
                SimpleMatrix spread = matrix.mult(covariance)
                        .mult(matrix.transpose())
                        .plus(SimpleMatrix.diag(
                                Arrays.stream(rays).mapToDouble(noise).toArray()));
                SimpleMatrix gain = covariance.mult(matrix.transpose()).mult(spread.invert());
                cost += Math.log(spread.determinant()) + residual.dot(spread.solve(residual));
                mean = mean.plus(gain.mult(residual));
                covariance = covariance.minus(gain.mult(matrix).mult(covariance));
            }
            filtered.add(mean);
            filteredCovariances.add(covariance);
        }
        smoothed = new ArrayList<>(filtered);
        smoothedCovariances = new ArrayList<>(filteredCovariances);
        for (int k = frames.size() - 2; k >= 0; k--) {
            SimpleMatrix before = filteredCovariances.get(k);
            SimpleMatrix predicted =
                    motion.mult(before).mult(motion.transpose()).plus(change);
            SimpleMatrix gain = before.mult(motion.transpose()).mult(predicted.invert());
            smoothed.set(k, filtered.get(k).plus(gain.mult(smoothed.get(k + 1).minus(motion.mult(filtered.get(k))))));
            smoothedCovariances.set(
                    k,
                    before.plus(gain.mult(smoothedCovariances.get(k + 1).minus(predicted))
                            .mult(gain.transpose())));
        }
    }

    static SimpleMatrix matrix(Projector projector, int[] rays) {
        SimpleMatrix matrix = new SimpleMatrix(rays.length, projector.pixelCount());
        for (int pixel = 0; pixel < projector.pixelCount(); pixel++) {
            float[] unit = new float[projector.pixelCount()];
            unit[pixel] = 1;
            float[] column = projector.project(unit);
            for (int row = 0; row < rays.length; row++) {
                matrix.set(row, pixel, column[rays[row]]);
            }
        }
        return matrix;
    }

    /** U. */
    static SimpleMatrix matrix(Modes modes) {
        return SimpleMatrix.wrap(Dense.ofRows(modes.rank(), modes.pixels(), modes::image))
                .transpose();
    }

    static SimpleMatrix squaredExponential(int size, double sigma, double length) {
        SimpleMatrix covariance = new SimpleMatrix(size * size, size * size);
        for (int i = 0; i < size * size; i++) {
            for (int j = 0; j < size * size; j++) {
                int down = i / size - j / size;
                double distance = Math.hypot(down, i % size - j % size);
                covariance.set(i, j, sigma * sigma * Math.exp(-distance * distance / (2 * length * length)));
            }
        }
        return covariance;
    }

    static Motion motion(SimpleMatrix matrix) {
        return new Motion() {
            @Override
            public double[] apply(double[] image) {
                return matrix.mult(new SimpleMatrix(image)).getDDRM().data;
            }

            @Override
            public double[] applyTransposed(double[] image) {
                return matrix.transpose().mult(new SimpleMatrix(image)).getDDRM().data;
            }
        };
    }

    static void assertImages(List<SimpleMatrix> expected, Hyperstack actual) {
        for (int frame = 0; frame < expected.size(); frame++) {
            assertArrayEquals(expected.get(frame).getDDRM().data, Vectors.toDoubles(actual.plane(frame)), 1e-4);
        }
    }
}
