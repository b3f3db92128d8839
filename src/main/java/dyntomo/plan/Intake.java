package dyntomo.plan;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.linalg.Vectors;
import dyntomo.prepare.BlindSpots;
import dyntomo.prepare.Mending;
import dyntomo.prepare.Screening;
import dyntomo.prepare.Symptoms;
import dyntomo.prepare.Treatment;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.Outside;
import dyntomo.scan.Grid;
import dyntomo.scan.LevelRows;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.Objects;

/**
 * A scan as every method takes it: mended, upright, on its grid, and without what lies outside that. Making one tells
 * the user what is wrong with the scan.
 *
 * @param scan the very one that was given, if nothing had to be done
 * @param findings the keys that repeat this, and what was measured
 * @param treatment makes the scan again from the one that was given, but for what lies outside the grid
 */
public record Intake(Scan scan, Problem problem, Report findings, Treatment treatment) {
    /** Values this far above the logarithm of the open beam cannot have come from its counts. */
    private static final double BEYOND_COUNTS = 5;

    /**
     * Takes a scan in.
     *
     * @param sliceSpacing how far apart the slices lie, if they are those of one volume
     */
    public static Intake of(
            Scan stored, double sliceSpacing, IntakeOptions given, Planner.Needs needs, Progress progress) {
        Scan measured = needs.cones() ? stored : LevelRows.asPlanes(stored, true, progress);
        Symptoms raw = Symptoms.of(measured);
        raw.warn(progress);
        Grid grid = given.grid().resolve(measured);
        BlindSpots.warn(measured, progress);
        Mending.Rings unasked = needs.choices() ? Mending.Rings.IF_CLEAR : Mending.Rings.TELL;
        Mending.Rings rings = given.rings() == null
                ? given.mend() ? unasked : Mending.Rings.LEAVE
                : given.rings() ? Mending.Rings.REMOVE : Mending.Rings.LEAVE;
        boolean mend = given.mend() && !raw.rawCounts();
        Screening screening = Screening.of(
                measured, new Mending(mend, mend, raw.rawCounts() ? Mending.Rings.LEAVE : rings), progress);
        screening.warn(1, progress);
        Scan scan = screening.mended().upright();
        Symptoms symptoms = scan.equals(measured) ? raw : Symptoms.of(scan);
        boolean weighted = scan.openBeam() != null
                && needs.rays()
                && Objects.requireNonNullElse(given.weighted(), needs.choices())
                && fitsItsCounts(scan, progress);
        if (Objects.equals(given.weighted(), true) && measured.openBeam() == null) {
            progress.warn("The scan does not know its counts, so all rays weigh the same. Import it with its "
                    + "flats, or use Prepare Sinogram on the counts.");
        }
        scan = weighted || scan.openBeam() == null ? scan : scan.withOpenBeam(null);
        if (needs.rays() && scan.matrix() == null) {
            grid = symptoms.truncated()
                    ? symptoms.widened(grid, scan.geometry(), given.grid().size() == null, progress)
                    : grid;
            Scan whole = scan;
            scan = Outside.of(scan, grid, symptoms.truncated())
                    .map(outside -> whole.withOutside(
                            outside.projections(whole, sliceSpacing, needs.effort(), needs.volume(), progress)))
                    .orElse(scan);
        }
        if (grid.slices() > 0 && !raw.rawCounts()) {
            ConeLimits.warn(
                    measured, grid, given.grid().slices() != null, !needs.rays() && symptoms.truncated(), progress);
        }
        Report findings = new Report();
        findings.put("mend", given.mend());
        findings.put("rings", screening.removedRings());
        findings.put("weighted", weighted);
        screening.addTo(findings);
        return new Intake(
                scan,
                Problem.of(scan, grid).withSliceSpacing(sliceSpacing),
                findings,
                screening.treatment(!needs.cones(), weighted));
    }

    /** Arithmetic on a scan keeps its properties, but parts its values from its counts. */
    private static boolean fitsItsCounts(Scan scan, Progress progress) {
        double deepest = Math.log(Objects.requireNonNull(scan.openBeam())) + BEYOND_COUNTS;
        double[] middle = Vectors.toDoubles(scan.sinograms().plane(scan.shape().planes() / 2));
        boolean fits = 100
                        * Arrays.stream(middle)
                                .filter(value -> value > deepest && Double.isFinite(value))
                                .count()
                <= middle.length;
        if (!fits) {
            progress.warn("The scan's values were scaled after its counts were recorded, so all rays weigh the same.");
        }
        return fits;
    }
}
