package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An HDF5 file and those that it leads to, which must be local files. */
final class Hdf5Files implements TreeFile {
    private static final Pattern REMOTE = Pattern.compile("(?s)[/\\\\]{2}.*|/?\\w{2,}:[/\\\\].*|[/\\\\]\\?.*");

    private final Path file;
    private final OpenFiles handles = new OpenFiles();
    private final RecentTiles tiles = new RecentTiles();
    private final Map<Path, Hdf5Storage> storages = new HashMap<>();
    private final Map<Hdf5Object, Hdf5Dataset> datasets = new HashMap<>();
    /** Of every file that was found so far. */
    private final Map<Path, Path> realPaths = new HashMap<>();
    /** The virtual datasets whose sources are being looked at. */
    private final Set<Hdf5Object> entered = new HashSet<>();

    private int linksLeft;

    Hdf5Files(Path file) {
        this.file = file;
    }

    @Override
    public Entry root() {
        return new Hdf5Entry(this, open(file), "");
    }

    @Override
    public Set<Path> files() {
        Set<Hdf5Object> seen = new HashSet<>();
        Deque<Hdf5Object> waiting = new ArrayDeque<>();
        Limits.attempt(() -> open(file)).ifPresent(waiting::add);
        while (!waiting.isEmpty()) {
            Hdf5Object object = waiting.remove();
            if (seen.add(object)) {
                for (Hdf5Link link : Limits.attempt(() -> leads(object)).orElse(List.of())) {
                    Limits.attempt(() -> follow(object, link)).ifPresent(waiting::add);
                }
            }
        }
        return Set.copyOf(realPaths.values());
    }

    /** The links of a group or the sources of a dataset. Files of raw bytes lead no further, and are only noted. */
    private Collection<? extends Hdf5Link> leads(Hdf5Object object) {
        if (!object.isDataset()) {
            return object.links().values();
        }
        Hdf5Dataset dataset = dataset(object, "");
        dataset.rawFiles()
                .forEach(name -> Limits.attempt(() -> locate(object.storage().file(), name)));
        return dataset.sources();
    }

    OpenFiles handles() {
        return handles;
    }

    RecentTiles tiles() {
        return tiles;
    }

    /** The dataset that an object is. It keeps its first name for messages, so a nameless one is not kept. */
    Hdf5Dataset dataset(Hdf5Object object, String name) {
        Supplier<Hdf5Dataset> fresh = () -> object.storage().guarded(() -> new Hdf5Dataset(this, object, name));
        return name.isEmpty() ? fresh.get() : datasets.computeIfAbsent(object, key -> fresh.get());
    }

    Hdf5Object member(Hdf5Object group, String name) {
        return follow(group, link(group, name));
    }

    Hdf5Object follow(Hdf5Object from, Hdf5Link link) {
        linksLeft = Limits.MOST_LINKS;
        return step(from, link);
    }

    /** The numbers that a virtual dataset takes from a source. */
    Values source(Hdf5Object holder, Hdf5Link.Named link) {
        Hdf5Object object = follow(holder, link);
        String path = link.path();
        requireOutside(object, path);
        return (object.isDataset() ? dataset(object, path).numbers() : Optional.<Values>empty())
                .orElseThrow(() -> new BadInputException(describe(holder, link)
                        + " holds no numbers, but a virtual dataset needs them. Copy the scan's files again."));
    }

    String describe(Hdf5Object holder, Hdf5Link.Named link) {
        return BadInputException.quote(link.path()) + " in "
                + InputFiles.describe(follow(holder, link).storage().file());
    }

    /** Does some work on the sources of a virtual dataset, none of which may lead back to it. */
    <T> T within(Hdf5Object virtual, String name, Supplier<T> work) {
        if (entered.size() >= Limits.MOST_LINKS) {
            throw Limits.past(
                    "The array " + BadInputException.quote(name), Limits.MOST_LINKS + " virtual datasets in a row");
        }
        entered.add(virtual);
        try {
            return work.get();
        } finally {
            entered.remove(virtual);
        }
    }

    private void requireOutside(Hdf5Object source, String name) {
        if (entered.contains(source)) {
            throw new BadInputException("The virtual dataset " + BadInputException.quote(name) + " in "
                    + InputFiles.describe(source.storage().file()) + " is its own source. Write the file again.");
        }
    }

    private Hdf5Object step(Hdf5Object from, Hdf5Link link) {
        Hdf5Storage storage = from.storage();
        if (!(link instanceof Hdf5Link.Named named)) {
            return storage.object(((Hdf5Link.Hard) link).address());
        }
        if (--linksLeft < 0) {
            throw Limits.past(
                    "The link to " + BadInputException.quote(named.path()), Limits.MOST_LINKS + " links in a row");
        }
        Hdf5Object object = named.file().equals(".")
                ? named.path().startsWith("/") ? storage.root() : from
                : open(locate(storage.file(), named.file()));
        for (String part : named.path().split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                object = step(object, link(object, part));
            }
        }
        return object;
    }

    private static Hdf5Link link(Hdf5Object group, String name) {
        Hdf5Link link = group.links().get(name);
        if (link == null) {
            throw new BadInputException("A link leads to " + BadInputException.quote(name) + ", which "
                    + InputFiles.describe(group.storage().file()) + " lacks. Copy the scan's files again.");
        }
        return link;
    }

    /**
     * Looks where a file says, and then beside that file, where a scan that was moved has its parts. A file that is a
     * symbolic link has two folders: its own, and its target's.
     */
    Path locate(Path from, String name) {
        Supplier<String> link = () -> InputFiles.describe(from) + " links to " + BadInputException.quote(name);
        if (REMOTE.matcher(name).matches()) {
            throw new BadInputException(
                    link.get() + ", which is not a local file. Copy the data into the file itself.");
        }
        Path real = real(from);
        Path located = Stream.of(name, name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1))
                .map(InputFiles::path)
                .flatMap(path -> Stream.of(from.resolveSibling(path), real.resolveSibling(path)))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new BadInputException(link.get() + ", which is missing. Copy that file too."));
        // It is noted even if it then cannot be opened.
        real(located);
        return located;
    }

    private Hdf5Object open(Path path) {
        return storages.computeIfAbsent(real(path), key -> Limits.guarded(path, () -> new Hdf5Storage(handles, path)))
                .root();
    }

    private Path real(Path path) {
        return realPaths.computeIfAbsent(path, key -> Limits.guarded(path, path::toRealPath));
    }

    @Override
    public void close() {
        handles.close();
    }
}
