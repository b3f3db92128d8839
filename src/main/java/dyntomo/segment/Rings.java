package dyntomo.segment;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Compares each voxel of a log with the wood to both sides of it along its growth ring, which follows the outline. */
final class Rings {
    private static final int SECTORS = 90;
    /** The wood to one side is the median of so many sectors: 76 degrees, which is twice as wide as a knot. */
    private static final int SIDE = 19;
    /** Beyond this share of the radius lie bark and the blur of the surface. */
    private static final double OUTERMOST = 0.94;
    /** The wood of a ring is at most so many times as dense as is usual for it. More is the flank of a dense knot. */
    private static final double UNUSUAL = 1.1;

    private final LogShape log;
    private final BitSet denseKnots;
    private final int rings;

    private Rings(LogShape log, BitSet denseKnots) {
        this.log = log;
        this.denseKnots = denseKnots;
        double radius =
                log.sections.stream().mapToDouble(CrossSection::radius).max().orElseThrow();
        rings = (int) Math.ceil(radius / log.volume.spacing.pixel());
    }

    /** By which share each voxel is lighter than the wood on both sides. It is below 0 for one denser than both. */
    static Volume lightness(LogShape log, BitSet denseKnots, Progress progress) {
        return new Rings(log, denseKnots).lightness(progress);
    }

    private Volume lightness(Progress progress) {
        Volume smooth = log.smooth;
        List<float[][]> wood = Threads.map(smooth.slices, slice -> {
            progress.update("Following the rings", (double) slice / smooth.slices);
            return IntStream.range(0, rings).mapToObj(ring -> wood(slice, ring)).toArray(float[][]::new);
        });
        double[] usual = IntStream.range(0, rings)
                .mapToDouble(ring -> Quantile.ofFew(
                        wood.stream()
                                .flatMapToDouble(
                                        slice -> IntStream.range(0, SECTORS).mapToDouble(sector -> slice[ring][sector]))
                                .map(value -> Double.isNaN(value) ? 0 : value),
                        0.5))
                .toArray();
        return smooth.with(voxel -> {
            CrossSection section = log.sections.get(smooth.slice(voxel));
            if (section.radius(voxel) > 2 * section.radius()) {
                return 0;
            }
            int ray = section.ray(voxel);
            double depth = section.radius(voxel) / section.outline(ray);
            if (!(depth < OUTERMOST)) {
                return 0;
            }
            int ring = (int) (depth * rings);
            int sector = ray * SECTORS / CrossSection.RAYS;
            float[] onwards = wood.get(smooth.slice(voxel))[ring];
            float ahead = onwards[(sector + 1) % SECTORS];
            float behind = onwards[Math.floorMod(sector - SIDE, SECTORS)];
            // A step along the ring is no knot, so the side that is more alike counts.
            double around = Numbers.clamp(
                    smooth.values[voxel],
                    Math.min(Math.min(ahead, behind), UNUSUAL * usual[ring]),
                    Math.max(ahead, behind));
            return around > 0 ? 1 - smooth.values[voxel] / around : 0;
        });
    }

    /** For each sector of a ring, the wood from there onwards. */
    private float[] wood(int slice, int ring) {
        CrossSection section = log.sections.get(slice);
        float[] values = new float[SECTORS];
        for (int sector = 0; sector < SECTORS; sector++) {
            int ray = sector * CrossSection.RAYS / SECTORS;
            int voxel = section.voxelOn(ray, (ring + 0.5) / rings * section.outline(ray));
            values[sector] =
                    voxel == Neighbourhood.NONE || denseKnots.get(voxel) ? Float.NaN : log.smooth.values[voxel];
        }
        float[] onwards = new float[SECTORS];
        float[] window = new float[SIDE];
        for (int sector = 0; sector < SECTORS; sector++) {
            int known = 0;
            for (int step = 0; step < SIDE; step++) {
                window[known] = values[(sector + step) % SECTORS];
                known += Float.isNaN(window[known]) ? 0 : 1;
            }
            Arrays.sort(window, 0, known);
            onwards[sector] = known == 0 ? Float.NaN : window[(int) (0.6 * known)];
        }
        return onwards;
    }
}
