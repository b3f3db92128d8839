package dyntomo.prepare;

import dyntomo.base.Progress;
import dyntomo.scan.Geometry;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;

/** Finds how a scan's stage stood and moved: the axis, its lean, and if asked, a shift for each view. */
public final class Stage {
    private Stage() {}

    public static Calibrated calibrate(Scan measured, boolean align, Progress progress) {
        // One view with the beam off would throw a centre of mass far away.
        boolean mend = !Symptoms.of(measured).rawCounts();
        Scan scan = Screening.of(
                        measured, new Mending(mend && align, false, Mending.Rings.LEAVE), progress.part(0, 0.1))
                .mended();
        if (ConeAxis.suits(scan)) {
            return align ? alignedCone(scan, progress.part(0.1, 1)) : ConeAxis.find(scan, progress.part(0.1, 1));
        }
        Calibrated first = AxisFinder.find(scan, progress.part(0.1, 0.3));
        Geometry geometry = first.geometry();
        if (align) {
            Geometry steady = geometry.withAlignment(geometry.alignment().withShifts(null));
            PerView shifts = ShiftFinder.find(scan.with(steady), progress.part(0.3, 0.7));
            geometry = AxisFinder.ofAligned(
                    scan.with(steady.withAlignment(steady.alignment().withShifts(shifts))), progress.part(0.7, 0.8));
        }
        geometry = RollFinder.refined(scan.with(geometry), progress.part(0.8, 1));
        return geometry.equals(first.geometry())
                ? first
                : new Calibrated(geometry, first.misfitBefore(), AxisFinder.misfit(scan.with(geometry)));
    }

    /** Views that shake blur the first answer, so only the second one may warn. */
    private static Calibrated alignedCone(Scan scan, Progress progress) {
        Calibrated first = ConeAxis.find(scan, progress.part(0, 0.3).renamed("Finding the axis"));
        Geometry steady =
                first.geometry().withAlignment(first.geometry().alignment().withShifts(null));
        PerView shifts = ShiftFinder.find(scan.with(steady), progress.part(0.3, 0.7));
        Geometry given = scan.geometry();
        Calibrated second = ConeAxis.find(
                scan.with(given.withAlignment(given.alignment().withShifts(shifts))), progress.part(0.7, 1));
        return new Calibrated(second.geometry(), first.misfitBefore(), second.misfitAfter());
    }
}
