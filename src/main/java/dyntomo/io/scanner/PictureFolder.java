package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Words;
import dyntomo.io.AngleSource;
import dyntomo.scan.Angles;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A folder of TIFF or PNG files as a camera fills it: views or sinograms, and perhaps flats and darks. */
final class PictureFolder {
    /** The value of the key {@code angles} that takes them from the files' names. */
    private static final String NAMES = "names";

    /** A file whose views span fewer degrees is a piece of a turn, and no frame. */
    private static final double NARROWEST_FRAME = 150;

    private final Request request;
    private final FolderRoles roles;
    private final List<String> assumed = new ArrayList<>();

    PictureFolder(Path folder, Request request) {
        this.request = request;
        roles = FolderRoles.of(folder, request);
    }

    Recording read() {
        request.list("view_files", roles.views().files());
        request.list("flat_files", roles.flats());
        request.list("dark_files", roles.darks());
        request.found().put("order_by", roles.views().place());
        Pages pages = new Pages(roles.views().files(), request.progress());
        Optional<AngleSource> named = anglesInNames(pages);
        Optional<AngleSource> angles = named.or(() -> request.angles(Optional::empty));
        boolean fields = !roles.flats().isEmpty() || !roles.darks().isEmpty();
        Optional<Layout> known = Optional.ofNullable(request.options().layout())
                .or(() -> Optional.of(Layout.PROJECTIONS).filter(layout -> fields || named.isPresent()));
        if (known.isEmpty() && angles.isEmpty() && request.purpose() == Request.Purpose.DESCRIPTION) {
            assumed.add("The pictures are projections.");
            known = Optional.of(Layout.PROJECTIONS);
        }
        BareArray joined = BareArray.of(pages.joined(), angles, request);
        BareArray array = joins(pages, joined, known) ? joined : BareArray.of(pages.framed(), angles, request);
        Layout layout = known.orElseGet(array::layout);
        Recording recording = array.read(layout).assuming(assumed);
        if (fields && !layout.isPictures()) {
            request.progress()
                    .warn("The folder's flats and darks are left out, as layout=" + Words.of(layout)
                            + " does not say which row they are for. Give them to Prepare Sinogram (dyntomo prepare).");
        }
        return fields && layout.isPictures()
                ? recording.withCounts(new Counts(field(roles.flats(), layout), field(roles.darks(), layout)))
                : recording;
    }

    /** Angles that the user asks for by name, or that the names plainly hold when a scan has no others. */
    private Optional<AngleSource> anglesInNames(Pages pages) {
        String given = request.options().angles();
        NameOrder order = roles.views();
        Optional<double[]> angles = order.angles().filter(all -> all.length == pages.count());
        if (given != null && Words.same(given, NAMES) && !new File(given).isFile()) {
            if (angles.isEmpty()) {
                throw new BadInputException("angles=names needs a file for each view, with one number in its name that "
                        + "changes, besides a running one. Give the angles as a list.");
            }
        } else if (given == null
                && angles.isPresent()
                && order.likely()
                && request.purpose() != Request.Purpose.IMAGE) {
            assumed.add("The files' names hold the angles.");
        } else {
            return Optional.empty();
        }
        request.found().put("angles", NAMES);
        return angles.map(all -> new AngleSource(all, request.options().angleUnit()));
    }

    /** Files of equally many pages are frames, unless the angles show each to be a mere piece of one turn. */
    private boolean joins(Pages pages, BareArray joined, Optional<Layout> layout) {
        Boolean given = request.options().join();
        if (!pages.couldBeFrames()) {
            if (Boolean.FALSE.equals(given)
                    && pages.count() > roles.views().files().size()) {
                throw new BadInputException(
                        "join=false makes a frame of each file, which needs equally many pages in several. "
                                + "Leave it out.");
            }
            return true;
        }
        boolean join = given != null
                ? given
                : layout.map(Layout::isPictures).orElse(true)
                        && joined.angles()
                                .map(angles -> isOneTurn(angles, pages, joined, layout))
                                .orElse(request.purpose() == Request.Purpose.DESCRIPTION);
        request.found().put("join", join);
        return join;
    }

    private boolean isOneTurn(AngleSource source, Pages pages, BareArray joined, Optional<Layout> layout) {
        Angles all;
        try {
            all = source.read(pages.count(), 1, Progress.NONE);
        } catch (BadInputException misfit) {
            return false;
        }
        int each = pages.inFirstFile();
        boolean narrow = new Angles(Arrays.copyOf(all.ofFrame(0), each)).range() * each / (each - 1) < NARROWEST_FRAME;
        boolean fits = joined.fits(source, layout.orElse(Layout.PROJECTIONS));
        if (narrow && !fits && layout.isPresent()) {
            request.progress()
                    .warn("The files' pages are joined into one run of " + pages.count() + " views. If each file is a "
                            + "frame, give join=false.");
        }
        return narrow && (fits || layout.isPresent());
    }

    private Counts.Field field(List<Path> files, Layout layout) {
        return new Counts.Field(Pages.pictures(files, layout, request.progress()));
    }
}
