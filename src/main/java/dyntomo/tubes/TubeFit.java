package dyntomo.tubes;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Fits a tube to the raw projections by the iterated extended Kalman smoother.
 */
final class TubeFit {
    private static final int MOST_ROUNDS = 12;

    /** A tube has settled when it moves by less than this share of its standard deviation. */
    private static final double SETTLED = 0.08;

    private final Views views;
    private final Progress progress;
    private final double restraint;
    private Smoothness smoothness = Smoothness.USUAL;

    /** The restraint is the precision of a prior that a whole tube is round and of the usual density. */
    TubeFit(Views views, double restraint, Progress progress) {
        this.restraint = restraint;
        this.views = views;
        this.progress = progress;
    }

    /** The tube must not have been taken off the residual. See {@link Evidence#of} for the frequencies. */
    Tube settled(Tube start, double density, int frequencies) {
        Tube tube = start;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            progress.update("Fitting", 0.5);
            Tube target = new TrackSmoother(smoothness, evidence(tube, density, frequencies)).smoothed(tube.first());
            DoubleSummaryStatistics moves = new DoubleSummaryStatistics();
            List<Section> sections = new ArrayList<>();
            for (int index = 0; index < tube.sections().size(); index++) {
                Section section = tube.sections().get(index);
                double[] parameters = section.parameters().clone();
                for (int parameter = 0; parameter < parameters.length; parameter++) {
                    // The linearisation holds for a fraction of the radius, or of the longest wave.
                    double trusted = parameter >= Section.CIRCLE
                            ? 0.2
                            : parameter < 2 && frequencies > 0
                                    ? Math.max(section.radius() / 2, views.reach() / 4 / frequencies)
                                    : section.radius() / 2;
                    double move = target.sections().get(index).parameters()[parameter] - parameters[parameter];
                    parameters[parameter] += 0.8 * Numbers.clamp(move, -trusted, trusted);
                    moves.accept(Math.abs(move) / target.deviations().get(index)[parameter]);
                }
                sections.add(new Section(parameters));
            }
            tube = new Tube(tube.first(), sections, target.deviations());
            if (moves.getAverage() < SETTLED) {
                break;
            }
        }
        return tube;
    }

    List<Evidence> evidence(Tube tube, double density, int frequencies) {
        return Threads.map(tube.sections().size(), index -> {
            double[] deviations = tube.deviations().get(index);
            Section section = tube.sections().get(index);
            double aperture = Evidence.apertureFor(section, Math.hypot(deviations[0], deviations[1]));
            return Evidence.of(views, tube.first() + index, section, density, aperture, frequencies)
                    .restrained(restraint / tube.sections().size());
        });
    }

    void assume(Smoothness other) {
        smoothness = other;
    }

    Smoothness smoothness() {
        return smoothness;
    }
}
