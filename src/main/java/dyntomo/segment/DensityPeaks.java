package dyntomo.segment;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Density Peaks Advanced, after M. d'Errico, E. Facco, A. Laio and A. Rodriguez, "Automatic topography of
 * high-dimensional data sets by non-parametric density peak clustering" (2021). A voxel's value is its density, as in
 * S. Springer and others, "Reconstruction and segmentation from sparse sequential X-ray measurements of wood logs".
 *
 * @param margin Z sigma: the confidence times the noise level
 * @param neighbours k, which is rounded to whole shells
 * @param halo whether voxels below their cluster's highest saddle get the label 0
 */
record DensityPeaks(double margin, int neighbours, boolean halo) {
    /** Air, matter and dense matter. */
    private static final int CLASSES = 3;

    /** Clusters each block of so many slices by itself, and numbers on from block to block. */
    Labels inBlocks(Volume volume, int block, Progress progress) {
        if (block >= volume.slices) {
            return cluster(volume, progress);
        }
        int[] whole = new int[volume.values.length];
        int count = 0;
        for (int from = 0; from < volume.slices; from += block) {
            Labels part = cluster(
                    volume.part(from, Math.min(volume.slices, from + block)),
                    progress.step(from / block, Numbers.partsOf(volume.slices, block)));
            for (int voxel = 0; voxel < part.ofVoxel.length; voxel++) {
                whole[from * volume.planeSize() + voxel] = part.ofVoxel[voxel] > 0 ? part.ofVoxel[voxel] + count : 0;
            }
            count += part.count;
        }
        return new Labels(whole, count);
    }

    /** Numbers the clusters by falling peak. */
    Labels cluster(Volume volume, Progress progress) {
        Neighbourhood neighbourhood = new Neighbourhood(volume, neighbours);
        Peaks peaks = new Peaks(volume, neighbourhood, progress.part(0, 0.5));
        List<Saddle> saddles = new Borders(volume, neighbourhood, peaks).saddles(progress.part(0.5, 1));
        int[] survivor = merge(peaks, saddles);
        float[] highestSaddle = new float[survivor.length];
        for (Saddle saddle : saddles) {
            int first = survivor[saddle.higher()];
            int second = survivor[saddle.lower()];
            if (first != second) {
                highestSaddle[first] = Math.max(highestSaddle[first], saddle.density());
                highestSaddle[second] = Math.max(highestSaddle[second], saddle.density());
            }
        }
        int[] numbers = new int[survivor.length];
        int count = 0;
        int unbounded = 0;
        for (int peak = 1; peak < survivor.length; peak++) {
            // An island of noise has no saddle but the empty space around it.
            if (survivor[peak] == peak && (!halo || standsOut(peaks.density(peak), 0))) {
                numbers[peak] = ++count;
                unbounded += highestSaddle[peak] == 0 ? 1 : 0;
            }
        }
        if (halo && count == 1 && unbounded == 1) {
            // The papers would label all of it: the whole log, when no knot stands clear of the wet band.
            highestSaddle[1] = (float)
                    new MultiOtsu(volume, CLASSES).highestThreshold(margin).orElse(0);
            progress.warn("Only one cluster was found, so there is no saddle. Its halo ends at a multi-Otsu "
                    + "threshold, if one stands out from the noise. To split it, lower z.");
        } else if (halo && unbounded > 0) {
            progress.warn("A cluster that touches no other has no saddle and so no halo: all of it is labelled. "
                    + "To split it, lower z, or use method=multi-otsu.");
        }
        int[] labels = new int[volume.values.length];
        Arrays.setAll(labels, voxel -> {
            int peak = survivor[peaks.cluster[voxel]];
            return halo && volume.values[voxel] < highestSaddle[peak] ? 0 : numbers[peak];
        });
        return new Labels(labels, count);
    }

    /**
     * The test f_p - f_s >= Z e_p + Z e_s for f = log x, with Z e = log(1 + Z sigma / x). To first order that is the
     * usual e = sigma / x, which however grows so fast near 0 that anything would merge through a faint enough saddle.
     */
    boolean standsOut(double peak, double saddle) {
        return peak / (1 + margin / peak) >= saddle + margin;
    }

    /**
     * The peak that each peak ends under. The higher of two survives, as it also stands out more. A pair that fails to
     * merge would fail again with a higher peak or a lower saddle, so one pass over falling saddles is exact.
     */
    private int[] merge(Peaks peaks, List<Saddle> saddles) {
        int[] parent = IntStream.rangeClosed(0, peaks.count()).toArray();
        for (Saddle saddle : saddles) {
            int first = root(parent, saddle.higher());
            int second = root(parent, saddle.lower());
            int lower = Math.max(first, second);
            if (!standsOut(peaks.density(lower), saddle.density())) {
                parent[lower] = Math.min(first, second);
            }
        }
        Arrays.setAll(parent, peak -> root(parent, peak));
        return parent;
    }

    private static int root(int[] parent, int start) {
        int peak = start;
        while (parent[peak] != peak) {
            parent[peak] = parent[parent[peak]];
            peak = parent[peak];
        }
        return peak;
    }
}
