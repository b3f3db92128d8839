package dyntomo.tubes;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Minimum;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The two methods of the paper that first reduce each slice to a few detections. */
final class DetectionTracker {
    /** Detections that add this much log likelihood are hardly ever noise. */
    private static final double CLEAR_GAIN = 14;

    /** Beside the clear detections, a slice keeps so many more, among which a faint tube's is likely to be. */
    private static final int SPARE = 4;

    private final Views views;
    private final double density;
    private final int parameters;
    private final Progress progress;

    DetectionTracker(Views views, double density, int parameters, Progress progress) {
        this.views = views;
        this.density = density;
        this.parameters = parameters;
        this.progress = progress;
    }

    /** One tube through all slices: the likeliest section of each, smoothed. */
    Tracks simple() {
        return smoothed(List.of(detect(1, 1).stream().map(slice -> slice.get(0)).toList()));
    }

    Tracks hierarchical(int candidates) {
        List<List<Detection>> slices = detect(candidates, 1);
        List<FeasibleTracks.Track> tracks = FeasibleTracks.among(slices, views.reach(), progress);
        List<BitSet> sets = tracks.stream()
                .map(track -> {
                    BitSet set = new BitSet();
                    track.detections()
                            .forEach(each -> set.set(each.slice() * candidates
                                    + slices.get(each.slice()).indexOf(each)));
                    return set;
                })
                .toList();
        List<Integer> chosen = SetPacking.solve(
                sets, tracks.stream().mapToDouble(FeasibleTracks.Track::score).toArray(), progress);
        return smoothed(
                chosen.stream().map(index -> tracks.get(index).detections()).toList());
    }

    /** How many detections a slice should keep. */
    int chooseCandidates() {
        return SPARE
                + detect(12, Numbers.partsOf(views.slices(), 8)).stream()
                        .mapToInt(slice -> (int) slice.stream()
                                .filter(detection -> detection.gain() > CLEAR_GAIN)
                                .count())
                        .max()
                        .orElse(0);
    }

    private List<List<Detection>> detect(int count, int stride) {
        return Threads.map(Numbers.partsOf(views.slices(), stride), index -> {
            progress.update("Detecting", (double) index * stride / views.slices());
            return Detection.in(views, index * stride, count, density, parameters);
        });
    }

    private Tracks smoothed(List<List<Detection>> tracks) {
        List<List<Evidence>> evidence =
                tracks.stream().map(DetectionTracker::withGaps).toList();
        // Detections scatter more than their linearisations claim, which would pass for a rough tube.
        double trust = Math.exp(Minimum.search(
                        point -> -weighted(evidence, Math.exp(point[0])).stream()
                                        .mapToDouble(
                                                slices -> new TrackSmoother(Smoothness.USUAL, slices).logLikelihood())
                                        .sum()
                                - point[0]
                                        * parameters
                                        / 2
                                        * tracks.stream().mapToInt(List::size).sum(),
                        new double[1],
                        new Minimum.Effort(1, 0.1, 6, 20))
                .point()[0]);
        List<List<Evidence>> trusted = weighted(evidence, Math.min(1, trust));
        Smoothness smoothness = Smoothness.USUAL.learned(trusted);
        List<Tube> tubes = IntStream.range(0, tracks.size())
                .mapToObj(index -> new TrackSmoother(smoothness, trusted.get(index))
                        .smoothed(tracks.get(index).get(0).slice()))
                .toList();
        return new Tracks(tubes, density, parameters == Section.ELLIPSE, smoothness);
    }

    private static List<List<Evidence>> weighted(List<List<Evidence>> tubes, double factor) {
        return tubes.stream()
                .map(slices ->
                        slices.stream().map(slice -> slice.weighted(factor)).toList())
                .toList();
    }

    private static List<Evidence> withGaps(List<Detection> track) {
        List<Evidence> slices = new ArrayList<>();
        for (Detection detection : track) {
            while (track.get(0).slice() + slices.size() < detection.slice()) {
                slices.add(Evidence.none(detection.section()));
            }
            slices.add(detection.evidence());
        }
        return slices;
    }
}
