package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.links.ExternalLink;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An HDF5 file and those that it links to. Links are followed here, since the library would follow them anywhere. */
final class Hdf5Files implements TreeFile {
    private final Map<Path, HdfFile> files = new HashMap<>();
    private final List<FileChannel> channels = new ArrayList<>();
    private final Path file;
    private int linksLeft;

    /** A group or dataset, and the file that holds it. */
    record Place(Path file, HdfFile root, Node node) {}

    Hdf5Files(Path file) {
        this.file = file;
    }

    @Override
    public Entry root() {
        return new Hdf5Entry(this, open(file), "");
    }

    @Override
    public Set<Path> files() {
        follow(root(), new HashSet<>(), 0);
        return Set.copyOf(files.keySet());
    }

    private static void follow(Entry entry, Set<Object> seen, int depth) {
        if (depth <= Limits.DEEPEST_GROUP && seen.add(entry.identity())) {
            for (String name : entry.names()) {
                try {
                    follow(entry.member(name), seen, depth + 1);
                } catch (BadInputException broken) {
                    // A link that leads nowhere leads to no file.
                }
            }
        }
    }

    /** Where the name of a group's member leads. */
    Place member(Place group, String name) {
        linksLeft = Limits.MOST_LINKS;
        return step(group, name);
    }

    private Place step(Place group, String name) {
        Node node = Limits.guarded(
                        group.file,
                        () -> Optional.ofNullable(group.node instanceof Group members ? members.getChild(name) : null))
                .orElseThrow(() -> new BadInputException("A link leads to " + BadInputException.quote(name) + ", which "
                        + InputFiles.describe(group.file) + " lacks. Copy the scan's files again."));
        if (!(node instanceof Link link)) {
            return new Place(group.file, group.root, node);
        }
        if (--linksLeft < 0) {
            throw Limits.past("The link " + BadInputException.quote(name), Limits.MOST_LINKS + " links in a row");
        }
        String target = link.getTargetPath();
        Place place = target.startsWith("/") ? new Place(group.file, group.root, group.root) : group;
        if (link instanceof ExternalLink) {
            // The library joins the file and the path within it by a colon.
            int colon = target.contains(":/") ? target.lastIndexOf(":/") : target.lastIndexOf(':');
            place = open(linked(group.file, target.substring(0, colon)));
            target = target.substring(colon + 1);
        }
        for (String part : target.split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                place = step(place, part);
            }
        }
        return place;
    }

    /** Looks where the link says, and then beside the linking file, where a scan that was moved has its parts. */
    private static Path linked(Path from, String name) {
        String link = InputFiles.describe(from) + " links to " + BadInputException.quote(name);
        if (name.matches("(?s)[/\\\\]{2}.*|/?\\w{2,}:[/\\\\].*|[/\\\\]\\?.*")) {
            throw new BadInputException(link + ", which is not a local file. Copy the data into the file itself.");
        }
        return Stream.of(name, name.replaceFirst("(?s).*[/\\\\]", ""))
                .map(InputFiles::path)
                .map(from::resolveSibling)
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new BadInputException(link + ", which is missing. Copy that file too."));
    }

    private Place open(Path file) {
        HdfFile root = Limits.guarded(file, () -> {
            Path real = file.toRealPath();
            HdfFile known = files.get(real);
            if (known != null) {
                return known;
            }
            FileChannel channel = FileChannel.open(real);
            channels.add(channel);
            if (channel.size() > Limits.LARGEST_FILE) {
                throw Limits.past(InputFiles.describe(file), "4 TB a file");
            }
            // This wrapper cannot be mapped into memory. The library would map every chunk, and never let go of one.
            HdfFile opened = new HdfFile(new FileChannelFromSeekableByteChannel(channel));
            if (opened.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > channel.size()) {
                throw Limits.cutShort(file);
            }
            files.put(real, opened);
            return opened;
        });
        return new Place(file, root, root);
    }

    @Override
    public void close() {
        for (FileChannel channel : channels) {
            try {
                channel.close();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
