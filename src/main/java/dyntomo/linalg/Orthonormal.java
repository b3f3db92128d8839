package dyntomo.linalg;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A growing set of orthonormal vectors, kept so by running Gram-Schmidt twice. */
public final class Orthonormal {
    private final int length;
    private final List<double[]> vectors = new ArrayList<>();

    public Orthonormal(int length) {
        this.length = length;
    }

    /** Takes a vector's storage, and adds the part of it that is new, unless that is only rounding error. */
    public void add(double[] vector) {
        double before = Vectors.dot(vector, vector);
        for (int round = 0; round < 2; round++) {
            for (double[] earlier : vectors) {
                Vectors.addScaled(-Vectors.dot(earlier, vector), earlier, vector, length);
            }
        }
        double after = Vectors.dot(vector, vector);
        if (after > 1e-24 * before) {
            vectors.add(Vectors.scaled(1 / Math.sqrt(after), vector));
        }
    }

    /** A vector in each row. */
    public DMatrixRMaj matrix() {
        return Dense.ofRows(vectors.size(), length, vectors::get);
    }
}
