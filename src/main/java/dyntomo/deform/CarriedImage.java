package dyntomo.deform;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.projector.Steps;
import dyntomo.raster.Lattice;
import dyntomo.solver.Course;
import dyntomo.solver.Gradient;
import dyntomo.solver.Identity;
import dyntomo.solver.Lengths;
import dyntomo.solver.Penalty;
import dyntomo.solver.PrimalDual;
import dyntomo.solver.Squares;
import dyntomo.solver.Term;
import dyntomo.solver.Unknown;
import dyntomo.variational.Constraints;
import dyntomo.variational.Coupling;
import dyntomo.variational.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One image x and the deformation that carries it, with the terms of
 *
 * <pre>sum over the moments of |H W_t x - y_t|^2 / 2 + a TV(x)</pre>
 *
 * as in C. Jailin and S. Roux, "Dynamic tomographic reconstruction of deforming volumes" (2018). It keeps its state, so
 * each solve goes on from the last.
 */
public final class CarriedImage {

    private static final Penalty UNSET = new Lengths(1, 0);

    /** The iterations of the image between two steps of the motion. */
    private static final int BRIEFLY = 15;

    /** Each step of the motion goes on by this share of the one before, as the image holds the motion back. */
    private static final double MOMENTUM = 0.5;

    private final Constraints constraints;
    private final Unknown image;
    private final Term variation;
    private Term fit;
    private CarriedRays rays;
    private Deformation deformation;

    CarriedImage(Moments moments, Deformation deformation, float[] guess, Constraints constraints) {
        this.constraints = constraints;
        this.deformation = deformation;
        Lattice lattice = moments.lattice();
        image = new Unknown(guess);
        rays = new CarriedRays(moments, deformation);
        fit = Term.of(rays, UNSET, List.of(image));
        float deeper = lattice.slices() > 1 ? new Coupling(Coupling.Kind.VOLUME, moments.spacing()).deeper() : 0;
        variation =
                Term.of(new Gradient(lattice.width(), lattice.size(), deeper, lattice.slices()), UNSET, List.of(image));
    }

    private CarriedImage(CarriedImage other) {
        constraints = other.constraints;
        deformation = other.deformation;
        rays = other.rays;
        image = other.image.copy();
        fit = other.fit.copy(plane -> image);
        variation = other.variation.copy(plane -> image);
    }

    /** One that goes on from here by itself. */
    public CarriedImage copy() {
        return new CarriedImage(this);
    }

    /** Solves for the image, with the motion as it is. */
    public void solve(Weights weights, Course course, Runnable heartbeat) {
        Lattice lattice = rays.moments().lattice();
        PrimalDual.solve(
                List.of(
                        fit.with(new Squares(rays.target(), limit(weights))),
                        variation.with(new Lengths(weights.space(), weights.softness())),
                        Term.of(new Identity(lattice.size()), constraints.bounds(lattice.slices()), List.of(image))),
                course,
                heartbeat);
    }

    /** Takes so many turns between the image and the motion. */
    void fitMotion(Weights weights, int rounds, Runnable heartbeat) {
        double[] last = new double[deformation.coefficients().length];
        for (int round = 0; round < rounds; round++) {
            solve(weights, Course.of(BRIEFLY), heartbeat);
            double[] step = MotionStep.of(rays, deformation, image.image(), limit(weights));
            // The last steps go without, so that the motion ends where the views put it.
            Vectors.addScaled(
                    round < rounds - 1 && Vectors.dot(step, last) > 0 ? MOMENTUM : 0, last, step, step.length);
            last = step.clone();
            Vectors.addScaled(1, deformation.coefficients(), step, step.length);
            carryAlong(deformation.with(step));
        }
    }

    Deformation deformation() {
        return deformation;
    }

    void carryAlong(Deformation other) {
        deformation = other;
        rays = rays.along(other);
        fit = fit.with(rays, List.of(image));
    }

    Moments moments() {
        return rays.moments();
    }

    /** How many voxels the object moves in a frame when it is quickest, as a root mean square over its mass. */
    double quickest() {
        int frames = frames();
        return Threads.map(frames - 1, frame -> {
                    Flow flow = flow((frame + 0.5) / frames, (frame + 1.5) / frames);
                    double[] mass =
                            Vectors.map(Vectors.toDoubles(Lattice.joined(at((frame + 0.5) / frames))), Math::abs);
                    double squares = IntStream.range(0, flow.lattice().axes())
                            .mapToObj(axis -> Vectors.toDoubles(flow.along(axis)))
                            .mapToDouble(moved -> Vectors.dot(mass, Vectors.times(moved, moved)))
                            .sum();
                    return squares > 0 ? Math.sqrt(squares / Arrays.stream(mass).sum()) : 0;
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .max()
                .orElse(0);
    }

    /** The same object and motion against other moments, on their lattice. */
    CarriedImage on(Moments others, Constraints known) {
        return new CarriedImage(
                others, deformation, rays.moments().lattice().resized(image.image(), others.lattice()), known);
    }

    /** The slices at a share of the time, as new arrays. */
    public List<float[]> at(double time) {
        Lattice lattice = rays.moments().lattice();
        float[][] slices = new float[lattice.slices()][lattice.planeSize()];
        rays.carrier().carry(image.image(), time, slices);
        return List.of(slices);
    }

    /** How far the material at each voxel moves from one share of the time to another. */
    public Flow flow(double from, double to) {
        return rays.carrier().flow(from, to);
    }

    /** The flow from each step to the next, given midway between them. */
    public List<Flow> flows(Steps steps, DoubleUnaryOperator clock) {
        return Threads.map(steps.all().size() - 1, step -> {
            double from = clock.applyAsDouble(steps.moment(step));
            double to = clock.applyAsDouble(steps.moment(step + 1));
            Flow back = flow((from + to) / 2, from);
            Flow on = flow((from + to) / 2, to);
            return Flow.of(
                    on.lattice(),
                    axis -> Vectors.toFloats(
                            Vectors.minus(Vectors.toDoubles(on.along(axis)), Vectors.toDoubles(back.along(axis)))));
        });
    }

    /** The rays of every frame and slice, each view at its own time. */
    public List<float[][]> predicted() {
        List<Moments.Moment> all = rays.moments().all();
        List<float[][]> parts = Threads.map(
                all.size(),
                index -> all.get(index)
                        .slices()
                        .get(0)
                        .projector()
                        .projectEach(at(all.get(index).time())));
        return IntStream.range(0, frames())
                .mapToObj(frame -> IntStream.range(0, all.get(0).slices().size())
                        .mapToObj(slice -> Lattice.joined(IntStream.range(0, all.size())
                                .filter(index -> all.get(index).frame() == frame)
                                .mapToObj(index -> parts.get(index)[slice])
                                .toList()))
                        .toArray(float[][]::new))
                .toList();
    }

    /** The root mean square of what the views are off by. */
    double misfit() {
        float[][] predicted = new float[1][rays.length()];
        rays.apply(new float[][] {image.image()}, predicted);
        double[] residual = Vectors.minus(Vectors.toDoubles(rays.target()), Vectors.toDoubles(predicted[0]));
        return Math.sqrt(Vectors.dot(residual, residual)
                / IntStream.range(0, residual.length)
                        .filter(ray -> rays.rowSums()[ray] > 0)
                        .count());
    }

    private int frames() {
        List<Moments.Moment> all = rays.moments().all();
        return all.get(all.size() - 1).frame() + 1;
    }

    private static float limit(Weights weights) {
        return weights.robust() > 0 ? (float) weights.robust() : Float.POSITIVE_INFINITY;
    }
}
