package dyntomo.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Gives an object the label that it had in the frame before. Objects that merge go on under the label of the largest,
 * and get their own back if they soon part. No label is given to a second object. It remembers one frame.
 */
final class Tracker {
    /** An object that does not overlap its last place is looked for within so many radii of where it was heading. */
    private static final double REACH = 2;
    /** Until its speed is known, within so many. */
    private static final double FIRST_REACH = 5;
    /** Such an object changes its volume by less than this factor. */
    private static final double GROWTH = 3;
    /** After so many frames together, objects have become one. */
    private static final int PATIENCE = 12;

    /**
     * An object that is followed.
     *
     * @param body as it was last seen alone, moved on since at its last speed
     * @param before the same, a frame earlier
     * @param timed whether the two tell its speed
     * @param holder the object of the last frame that it is, or is part of
     * @param merged for how many frames it has shared that with others
     */
    private record Track(int label, Body body, Body before, boolean timed, int holder, int merged) {
        Body expected() {
            return body.moved(before, body);
        }

        double reach() {
            return timed || merged > 0 ? REACH * body.radius() + body.distance(before) : FIRST_REACH * body.radius();
        }
    }

    private record Match(int track, int object, double cost) {}

    private List<Track> tracks = List.of();
    /** The objects of the last frame. */
    private List<int[]> last = List.of();

    private int highest;

    /** The label of each object of the next frame. The volume's values must be 0 for no matter. */
    int[] follow(Volume volume, List<int[]> objects) {
        List<Body> bodies =
                objects.stream().map(voxels -> Body.of(volume, voxels)).toList();
        List<Map<Integer, Integer>> overlaps = overlaps(volume, objects);
        int[] target = new int[tracks.size()];
        Arrays.fill(target, -1);
        boolean[] taken = new boolean[objects.size()];
        for (Match match : matches(objects, bodies, overlaps)) {
            if (target[match.track] < 0 && !taken[match.object]) {
                target[match.track] = match.object;
                taken[match.object] = true;
            }
        }
        List<List<Track>> held =
                objects.stream().<List<Track>>map(object -> new ArrayList<>()).toList();
        for (int index = 0; index < target.length; index++) {
            Track track = tracks.get(index);
            int object = target[index] >= 0 ? target[index] : swallower(track, overlaps.get(track.holder));
            if (object >= 0) {
                held.get(object).add(track);
            }
        }
        List<Track> next = new ArrayList<>();
        int[] labels = IntStream.range(0, objects.size())
                .map(object -> carryOn(held.get(object), object, bodies.get(object), next))
                .toArray();
        tracks = next;
        last = objects;
        return labels;
    }

    /** The number of labels so far. */
    int count() {
        return highest;
    }

    /** Adds the tracks that go on in an object, and gives its label. */
    private int carryOn(List<Track> held, int object, Body body, List<Track> next) {
        if (held.isEmpty()) {
            next.add(new Track(++highest, body, body, false, object, 0));
            return highest;
        }
        Track largest = held.stream()
                .min(Comparator.comparingDouble((Track track) -> -track.body.volume())
                        .thenComparingInt(Track::label))
                .orElseThrow();
        if (held.size() == 1 || held.stream().allMatch(track -> track.merged >= PATIENCE)) {
            // A jump of the centroid as pieces part or join is no speed.
            boolean steady = largest.merged == 0 && Math.abs(Math.log(body.volume() / largest.body.volume())) < 0.4;
            next.add(new Track(largest.label, body, steady ? largest.body : body, steady, object, 0));
        } else {
            held.stream()
                    .filter(track -> track.merged < PATIENCE || track.label == largest.label)
                    .forEach(track -> next.add(new Track(
                            track.label, track.expected(), track.body, track.timed, object, track.merged + 1)));
        }
        return largest.label;
    }

    /** The object that covers most of a track's last place, if that is a fair part of it, or else -1. */
    private int swallower(Track track, Map<Integer, Integer> overlap) {
        return overlap.entrySet().stream()
                .filter(entry -> 5L * entry.getValue() >= last.get(track.holder).length)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(-1);
    }

    /** For each object of the last frame, the voxels that it shares with each of this one. */
    private List<Map<Integer, Integer>> overlaps(Volume volume, List<int[]> objects) {
        int[] owner = new int[last.isEmpty() ? 0 : volume.values.length];
        for (int object = 0; object < objects.size() && !last.isEmpty(); object++) {
            for (int voxel : objects.get(object)) {
                owner[voxel] = object + 1;
            }
        }
        List<Map<Integer, Integer>> overlaps = new ArrayList<>();
        for (int[] voxels : last) {
            Map<Integer, Integer> shared = new HashMap<>();
            Arrays.stream(voxels)
                    .filter(voxel -> owner[voxel] > 0)
                    .forEach(voxel -> shared.merge(owner[voxel] - 1, 1, Integer::sum));
            overlaps.add(shared);
        }
        return overlaps;
    }

    /** What each track may have become, the likeliest first. */
    private List<Match> matches(List<int[]> objects, List<Body> bodies, List<Map<Integer, Integer>> overlaps) {
        NavigableMap<Double, List<Integer>> byX = new TreeMap<>();
        for (int object = 0; object < bodies.size(); object++) {
            byX.computeIfAbsent(bodies.get(object).x(), x -> new ArrayList<>()).add(object);
        }
        List<Match> matches = new ArrayList<>();
        for (int index = 0; index < tracks.size(); index++) {
            Track track = tracks.get(index);
            Body expected = track.expected();
            double reach = track.reach();
            Map<Integer, Integer> overlap = overlaps.get(track.holder);
            Set<Integer> candidates = new TreeSet<>(overlap.keySet());
            byX.subMap(expected.x() - reach, expected.x() + reach).values().stream()
                    .flatMap(List::stream)
                    .filter(object -> bodies.get(object).distance(expected) < reach
                            && Math.abs(Math.log(bodies.get(object).volume() / expected.volume())) < Math.log(GROWTH))
                    .forEach(candidates::add);
            for (int object : candidates) {
                double dice = 2.0
                        * overlap.getOrDefault(object, 0)
                        / (last.get(track.holder).length + objects.get(object).length);
                matches.add(new Match(index, object, cost(track, bodies.get(object), dice)));
            }
        }
        matches.sort(Comparator.comparingDouble(Match::cost));
        return matches;
    }

    /** An object is known by its place while it is alone, and more by its size and density when it leaves a merger. */
    private static double cost(Track track, Body body, double dice) {
        Body expected = track.expected();
        double away = body.distance(expected) / (body.radius() + expected.radius());
        double larger = Math.abs(Math.log(body.volume() / expected.volume()));
        double denser = Math.abs(body.density() - expected.density())
                / Math.max(Math.abs(body.density()) + Math.abs(expected.density()), Double.MIN_NORMAL);
        return track.merged == 0
                ? away + larger / 2 + denser / 2 + (1 - dice) / 2
                : away / (1 + away) / 2 + larger + 3 * denser;
    }
}
