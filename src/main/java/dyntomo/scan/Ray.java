package dyntomo.scan;

/** A line through the point (x, y) along the unit vector (dx, dy). */
public record Ray(double x, double y, double dx, double dy) {
    /** This ray turned anticlockwise about the origin, by the angle with the given cosine and sine. */
    public Ray turned(double cosine, double sine) {
        return new Ray(cosine * x - sine * y, sine * x + cosine * y, cosine * dx - sine * dy, sine * dx + cosine * dy);
    }

    /** The view angle, in radians, at which a parallel beam runs along this ray. */
    public double heading() {
        return Math.atan2(-dx, dy);
    }

    /** How far the ray passes to the right of the origin, seen along its direction. */
    public double offset() {
        return x * dy - y * dx;
    }
}
