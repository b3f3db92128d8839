package dyntomo.projector;

import dyntomo.linalg.Vectors;
import dyntomo.scan.SystemMatrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A user's own matrix H, in compressed rows.
 *
 * @param rowStarts where each ray's entries start, and after the last ray's, where they end
 * @param pixels the column of each entry
 * @param weights the value of each entry
 */
public record SparseProjector(int pixelCount, int viewCount, int[] rowStarts, int[] pixels, float[] weights)
        implements Projector {
    public SparseProjector {
        new SystemMatrix.Rows(rowStarts, pixels, weights).requireSound(pixelCount);
        if (viewCount < 1 || (rowStarts.length - 1) % viewCount != 0) {
            throw SystemMatrix.damaged();
        }
    }

    /** Stores the entries of another projector. */
    public static SparseProjector of(Projector source) {
        int[] rowStarts = new int[source.rayCount() + 1];
        IntStream.Builder pixels = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int ray = 0; ray < source.rayCount(); ray++) {
            int next = ray + 1;
            rowStarts[next] = rowStarts[ray];
            source.trace(ray, (pixel, weight) -> {
                pixels.add(pixel);
                weights.add(weight);
                rowStarts[next]++;
            });
        }
        return new SparseProjector(
                source.pixelCount(),
                source.viewCount(),
                rowStarts,
                pixels.build().toArray(),
                Vectors.toFloats(weights.build().toArray()));
    }

    @Override
    public int rayCount() {
        return rowStarts.length - 1;
    }

    @Override
    public void project(float[] image, float[] rays) {
        for (int ray = 0; ray < rayCount(); ray++) {
            float sum = 0;
            for (int entry = rowStarts[ray]; entry < rowStarts[ray + 1]; entry++) {
                sum += weights[entry] * image[pixels[entry]];
            }
            rays[ray] = sum;
        }
    }

    @Override
    public void backProject(float[] rays, float[] image) {
        Arrays.fill(image, 0, pixelCount, 0);
        for (int ray = 0; ray < rayCount(); ray++) {
            for (int entry = rowStarts[ray]; entry < rowStarts[ray + 1]; entry++) {
                image[pixels[entry]] += weights[entry] * rays[ray];
            }
        }
    }

    @Override
    public void trace(int ray, Entries entries) {
        for (int entry = rowStarts[ray]; entry < rowStarts[ray + 1]; entry++) {
            entries.add(pixels[entry], weights[entry]);
        }
    }
}
