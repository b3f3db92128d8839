package dyntomo.linalg;

/**
 * The task {@code result = factor * left * right}.
 *
 * @param add whether the product is added to what the result holds
 * @param symmetric whether the result is symmetric, so that only its lower triangle need be computed
 */
record Product(
        double factor, Block left, Block right, Block result, boolean add, boolean symmetric, Precision precision) {
    int depth() {
        return left.columns();
    }

    /** The number of multiplications, were the result not symmetric. */
    double work() {
        return (double) result.rows() * result.columns() * depth();
    }

    Product transposed() {
        return new Product(
                factor, right.transposed(), left.transposed(), result.transposed(), add, symmetric, precision);
    }

    /** The task for a rectangle of the result. */
    Product part(int top, int bottom, int first, int last) {
        return new Product(
                factor,
                left.rows(top, bottom),
                right.columns(first, last),
                result.rows(top, bottom).columns(first, last),
                add,
                symmetric && top == first && bottom == last,
                precision);
    }
}
