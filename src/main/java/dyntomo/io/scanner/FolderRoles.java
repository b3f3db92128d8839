package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.Folders;
import dyntomo.io.PictureFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which files of a folder are its views, in order, and which its flats and darks. */
record FolderRoles(NameOrder views, List<Path> flats, List<Path> darks) {
    /** A series is a stray, such as a preview, if the main one has this many times its files. */
    private static final int STRAY = 5;

    private static final int MOST_LISTED = 4;

    static FolderRoles of(Path folder, Request request) {
        List<Series> all = Series.of(folder, FolderListing.of(folder));
        if (all.isEmpty()) {
            throw new BadInputException(FolderListing.emptiness(folder));
        }
        Map<Role, List<Series>> roles = roles(all, request);
        Function<Role, List<Path>> files = role -> paths(roles.getOrDefault(role, List.of()));
        return new FolderRoles(
                views(roles.getOrDefault(Role.VIEW, List.of()), request),
                files.apply(Role.FLAT),
                files.apply(Role.DARK));
    }

    /** Words that every name has belong to the sample, whatever they are. */
    private static Map<Role, List<Series>> roles(List<Series> all, Request request) {
        List<List<String>> words = all.stream()
                .<List<String>>map(series -> new ArrayList<>(Role.words(series.pattern())))
                .toList();
        for (String word : List.copyOf(words.get(0))) {
            if (words.stream().allMatch(name -> name.contains(word))) {
                words.forEach(name -> name.remove(word));
            }
        }
        List<Role> roles = new ArrayList<>(words.stream().map(Role::of).toList());
        Series largest = largest(all);
        int views = IntStream.range(0, all.size())
                .filter(index -> roles.get(index) == Role.VIEW)
                .map(index -> all.get(index).size())
                .sum();
        if (isStray(views, largest)) {
            roles.set(all.indexOf(largest), Role.VIEW);
            request.progress()
                    .warn("Nearly every name in the folder could be that of a flat or a dark. The longest series, from "
                            + quoted(largest.paths().get(0)) + " on, is taken for the views.");
        }
        return IntStream.range(0, all.size())
                .boxed()
                .collect(Collectors.groupingBy(roles::get, Collectors.mapping(all::get, Collectors.toList())));
    }

    private static NameOrder views(List<Series> all, Request request) {
        // PNGs beside as many TIFFs are their previews.
        int tiffs =
                paths(all.stream().filter(series -> !series.isPng()).toList()).size();
        boolean png = 2 * tiffs < paths(all).size() - tiffs;
        Series main =
                largest(all.stream().filter(series -> series.isPng() == png).toList());
        List<Series> first = all.stream()
                .filter(series -> series.opens(main)
                        && PictureFile.open(series.paths().get(0))
                                        .planes()
                                        .shape()
                                        .planes()
                                > 1)
                .toList();
        Map<Boolean, List<Series>> stray = all.stream()
                .filter(series -> !first.contains(series))
                .collect(Collectors.partitioningBy(series -> series.isPng() != png || isStray(series.size(), main)));
        List<Path> unused = paths(stray.getOrDefault(true, List.of()));
        if (!unused.isEmpty()) {
            request.progress()
                    .warn("Files that are not named like the views are left out: "
                            + Request.listing(
                                    unused.stream().map(FolderRoles::quoted).toList(), MOST_LISTED) + ".");
        }
        List<Series> kept = stray.getOrDefault(false, List.of());
        if (kept.size() == 1) {
            NameOrder order = NameOrder.of(main, request);
            return first.isEmpty()
                    ? order
                    : new NameOrder(
                            Stream.concat(paths(first).stream(), order.files().stream())
                                    .toList(),
                            order.place(),
                            Optional.empty(),
                            false);
        }
        if (main.size() > 1) {
            request.progress()
                    .warn("The folder has several series of names: "
                            + Request.listing(
                                    kept.stream()
                                            .map(series -> quoted(series.paths().get(0)))
                                            .toList(),
                                    MOST_LISTED)
                            + ". All are taken as views, in the order of their names. Move out any that are not.");
        }
        List<Path> files = Stream.concat(
                        paths(first).stream(), paths(kept).stream().sorted(Folders.NATURAL_ORDER))
                .toList();
        return new NameOrder(files, 0, Optional.empty(), false);
    }

    private static boolean isStray(int files, Series main) {
        return files <= 2 && STRAY * files <= main.size();
    }

    private static Series largest(List<Series> all) {
        return Collections.max(all, Comparator.comparingInt(Series::size));
    }

    private static List<Path> paths(List<Series> all) {
        return all.stream().flatMap(series -> series.paths().stream()).toList();
    }

    private static String quoted(Path file) {
        return BadInputException.quote(Folders.name(file));
    }
}
