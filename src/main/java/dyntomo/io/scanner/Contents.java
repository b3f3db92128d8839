package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.Limits;
import dyntomo.io.tree.NumberArray;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searches an HDF5 or MATLAB file for scans, and picks the one that is meant. */
final class Contents {
    private static final int MOST_LISTED = 12;

    private final Entry root;
    private final boolean matlab;
    private final Progress progress;
    private final List<Entry> groups = new ArrayList<>();
    private final Set<Object> seen = new HashSet<>();
    /** What could not be read. It matters only if no scan is found, since beamline files link to much else. */
    private final List<BadInputException> obstacles = new ArrayList<>();

    Contents(Entry root, boolean matlab, Progress progress) {
        this.root = root;
        this.matlab = matlab;
        this.progress = progress;
        search(root, 0);
    }

    /** The members of a group, without the links that lead nowhere. */
    static List<Entry> members(Entry group) {
        return members(group, new ArrayList<>());
    }

    /** The entry at a path, unless there is none or a link on the way leads nowhere. */
    static Optional<Entry> optional(Entry group, String path) {
        return attempt(() -> group.find(path), new ArrayList<>()).flatMap(Function.identity());
    }

    static boolean isAngles(Entry entry) {
        return entry.name()
                .matches("(?is)(.*[^a-z])?(theta|omega|phi|rot|rotation|ang)s?([^a-z].*)?|.*angle(?!sPer).*");
    }

    /** The one list among some entries that is named as angles are, and has a fitting length. */
    static Optional<Entry> angles(Stream<Entry> entries, LongPredicate fits) {
        Set<Object> distinct = new HashSet<>();
        List<Entry> lists = entries.filter(Contents::isAngles)
                .filter(entry -> entry.array()
                        .filter(array -> array.size() > 1 && fits.test(array.size()))
                        .isPresent())
                .filter(entry -> distinct.add(entry.identity()))
                .toList();
        // A motor's record of where it was beats that of where it was sent.
        List<Entry> reached = lists.stream()
                .filter(list -> lists.stream().noneMatch(other -> list.name().equals(other.name() + "_set")))
                .toList();
        if (reached.size() > 1) {
            throw new BadInputException("The file has several lists of angles: "
                    + listing(reached.stream().map(Entry::path)) + ". Name one with angles.");
        }
        return reached.stream().findFirst();
    }

    /** The file's only scan, or the one whose name is or starts with the given path. */
    Candidate choose(@Nullable String dataset) {
        List<Candidate> known = candidates(group -> matlab
                ? Stream.concat(CtData.in(group), MatrixScan.in(group))
                : Stream.of(CilNexus.in(group), NxTomo.in(group), DataExchange.in(group))
                        .flatMap(Function.identity()));
        if (dataset == null) {
            return known.isEmpty() ? only(bareArrays()) : only(known);
        }
        String path = ("/" + dataset).replaceAll("/+", "/").replaceFirst("/$", "");
        Optional<Entry> entry = root.find(path);
        List<Candidate> named = known.stream()
                .filter(scan -> (Request.printable(scan.name()) + "/").startsWith(path + "/")
                        || (entry.isPresent() && holds(scan, entry.get())))
                .toList();
        if (!named.isEmpty()) {
            return only(named);
        }
        if (entry.isEmpty() || entry.get().array().isEmpty()) {
            throw new BadInputException("dataset=" + BadInputException.quote(dataset)
                    + " is no array of the file. Give one of "
                    + listing((known.isEmpty() ? bareArrays() : known).stream().map(Candidate::name)) + ".");
        }
        return BareArray.of(root.find(path.substring(0, path.lastIndexOf('/'))).orElseThrow(), entry.get(), matlab);
    }

    private List<Candidate> bareArrays() {
        return candidates(group -> BareArray.in(group, matlab));
    }

    private List<Candidate> candidates(Function<Entry, Stream<Candidate>> format) {
        return groups.stream()
                .flatMap(group -> attempt(() -> format.apply(group).toList(), obstacles).orElse(List.of()).stream())
                .toList();
    }

    private static boolean holds(Candidate scan, Entry entry) {
        return attempt(scan.data(), new ArrayList<>())
                .filter(data -> data.identity().equals(entry.identity()))
                .isPresent();
    }

    private Candidate only(List<Candidate> candidates) {
        Set<Object> distinct = new HashSet<>();
        // A data group links to the detector's images or repeats them, and the detector also has the pixel size.
        Set<String> withDetector = candidates.stream()
                .map(Candidate::name)
                .filter(name -> name.contains("/instrument/"))
                .map(NxTomo::entryOf)
                .collect(Collectors.toSet());
        List<Candidate> scans = candidates.stream()
                .filter(scan -> !scan.format().equals(NxTomo.FORMAT)
                        || scan.name().contains("/instrument/")
                        || !withDetector.contains(NxTomo.entryOf(scan.name())))
                .sorted(Comparator.comparing(scan -> !scan.format().equals(CilNexus.FORMAT)))
                .toList();
        List<Candidate> readable = scans.stream()
                .filter(scan ->
                        attempt(() -> scan.data().get().numbers(), obstacles).isPresent())
                .filter(scan -> distinct.add(
                        scan.name().contains(":")
                                ? scan.name()
                                : scan.data().get().identity()))
                .toList();
        if (readable.isEmpty()) {
            // The reader then says what is missing, and can still describe the rest.
            return scans.stream()
                    .findFirst()
                    .orElseThrow(() -> obstacles.stream()
                            .findFirst()
                            .orElseGet(() -> new BadInputException(
                                    "The file has no array of real numbers with two axes or more. Check its name.")));
        }
        boolean entries = scans.stream().allMatch(scan -> scan.format().equals(NxTomo.FORMAT))
                && scans.stream()
                                .map(scan -> NxTomo.entryOf(scan.name()))
                                .distinct()
                                .count()
                        == scans.size();
        if (entries && scans.size() > 1) {
            progress.warn("The file has " + scans.size() + " entries, each a whole scan: "
                    + listing(scans.stream().map(scan -> NxTomo.entryOf(scan.name()))) + ". "
                    + BadInputException.quote(NxTomo.entryOf(readable.get(0).name()))
                    + " is read. Name another with dataset.");
        } else if (readable.size() > 1) {
            throw new BadInputException("The file has several arrays that could be the scan: "
                    + listing(readable.stream().map(Candidate::name))
                    + ". Name one with dataset, in Import Scan (dyntomo import).");
        }
        return readable.get(0);
    }

    private void search(Entry entry, int depth) {
        progress.update("Searching the file", 0);
        if (!seen.add(entry.identity())) {
            return;
        }
        if (depth > Limits.DEEPEST_GROUP || seen.size() > Limits.MOST_ENTRIES) {
            throw Limits.past("The file", Limits.MOST_ENTRIES + " entries in " + Limits.DEEPEST_GROUP + " levels");
        }
        if (!attempt(entry::names, obstacles).orElse(List.of()).isEmpty()) {
            groups.add(entry);
            members(entry, obstacles).forEach(member -> search(member, depth + 1));
        } else if (matlab
                && !attempt(entry::elements, obstacles).orElse(List.of()).isEmpty()) {
            groups.add(entry);
        }
    }

    private static List<Entry> members(Entry group, List<BadInputException> failures) {
        return attempt(group::names, failures).orElse(List.of()).stream()
                .flatMap(name -> attempt(() -> group.member(name), failures).stream())
                .toList();
    }

    private static <T> Optional<T> attempt(Supplier<T> reading, List<BadInputException> failures) {
        try {
            return Optional.of(reading.get());
        } catch (BadInputException failure) {
            failures.add(failure);
            return Optional.empty();
        }
    }

    private static String listing(Stream<String> names) {
        return Request.listing(names.map(BadInputException::quote).toList(), MOST_LISTED);
    }

    /** A list of numbers that a file may have. */
    static Optional<double[]> list(Entry group, String path) {
        return optional(group, path)
                .flatMap(Entry::array)
                .filter(values -> values.longAxes() == 1)
                .map(NumberArray::all);
    }
}
