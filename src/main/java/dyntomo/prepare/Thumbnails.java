package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.raster.Blur;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Small pictures of the detector in some of a cone's views, with the views' shifts taken out. Of a large scan, only
 * some rows are read.
 *
 * @param pictures one for each view, row by row
 */
record Thumbnails(List<ChosenView> views, List<float[]> pictures, Scale columns, Scale rows) {
    private static final int WIDEST = 512;
    private static final int HIGHEST = 128;
    /** Neighbouring rows are averaged as long as no more than so many values are read. */
    private static final double MOST_READ = 2e8;
    /** The beam was off, or the picture spoilt, if its power is off by such a factor. */
    private static final double ODD_POWER = 25;

    private static final double SPIKE = 2;
    private static final int WIDEST_GAP = 3;

    /** Which bins or rows of the detector the pixels lie at: so many, from a first one on, a step apart. */
    record Scale(int count, double first, int step) {
        double pixel(double ofDetector) {
            return (ofDetector - first) / step;
        }

        double ofDetector(double pixel) {
            return first + pixel * step;
        }

        Scale joined(int factor) {
            return new Scale(count / factor, ofDetector((factor - 1) / 2.0), step * factor);
        }
    }

    static Thumbnails of(Scan scan) {
        Shape shape = scan.shape();
        List<ChosenView> views = ChosenView.of(scan);
        int[] frames = views.stream().mapToInt(ChosenView::frame).distinct().toArray();
        Scale columns = new Scale(shape.width(), 0, 1).joined(Numbers.partsOf(shape.width(), WIDEST));
        int step = Numbers.partsOf(shape.slices(), HIGHEST);
        int height = shape.slices() / step;
        int run = (int) Numbers.clamp(MOST_READ / height / frames.length / shape.planeSize(), 1, step);
        List<float[]> pictures =
                views.stream().map(view -> new float[columns.count * height]).toList();
        PerView shifts = scan.geometry().alignment().shifts();
        Threads.forEach(height, row -> {
            float[][] sums = new float[views.size()][2 * columns.count];
            for (int read = 0; read < frames.length * run; read++) {
                int frame = frames[read / run];
                float[] plane = scan.sinograms().plane(frame * shape.slices() + row * step + read % run);
                double[] moved = shifts == null ? new double[shape.height()] : shifts.ofFrame(frame);
                for (int index = 0; index < views.size(); index++) {
                    int view = views.get(index).view();
                    for (int bin = 0; views.get(index).frame() == frame && bin < shape.width(); bin++) {
                        share(plane[view * shape.width() + bin], columns.pixel(bin - moved[view]), sums[index]);
                    }
                }
            }
            for (int index = 0; index < views.size(); index++) {
                divide(sums[index], pictures.get(index), row * columns.count);
            }
        });
        Threads.forEach(pictures.size(), view -> {
            dropSpikes(pictures.get(view), columns.count);
            bridgeGaps(pictures.get(view), columns.count);
        });
        return new Thumbnails(views, pictures, columns, new Scale(height, (run - 1) / 2.0, step)).withoutOddViews();
    }

    /** The same views with at most so many columns and rows. */
    Thumbnails reduced(int width, int height) {
        int across = Numbers.partsOf(columns.count, width);
        int down = Numbers.partsOf(rows.count, height);
        if (across == 1 && down == 1) {
            return this;
        }
        Scale fewer = columns.joined(across);
        Scale lower = rows.joined(down);
        List<float[]> smaller = Threads.map(pictures.size(), view -> {
            float[] picture = new float[fewer.count * lower.count];
            for (int row = 0; row < lower.count; row++) {
                float[] sums = new float[2 * fewer.count];
                for (int pixel = row * down * columns.count; pixel < (row + 1) * down * columns.count; pixel++) {
                    share(pictures.get(view)[pixel], fewer.pixel(columns.ofDetector(pixel % columns.count)), sums);
                }
                divide(sums, picture, row * fewer.count);
            }
            return picture;
        });
        return new Thumbnails(views, smaller, fewer, lower);
    }

    /** The mean over a turn, in which each view counts by the angle that it stands for. */
    Thumbnails mean(ViewCircle circle) {
        float[] mean = new float[columns.count * rows.count];
        for (int place = 0; place < circle.size(); place++) {
            double weight = (circle.gapAfter(place) + circle.gapAfter((place + 1) % circle.size())) / (4 * Math.PI);
            float[] picture = pictures.get(circle.view(place + 1));
            for (int pixel = 0; pixel < mean.length; pixel++) {
                mean[pixel] += (float) (weight * picture[pixel]);
            }
        }
        return new Thumbnails(views.subList(0, 1), List.of(mean), columns, rows);
    }

    Thumbnails blurred(Blur blur) {
        return new Thumbnails(
                views,
                Threads.map(pictures.size(), view -> OppositeRays.blurred(pictures.get(view), columns.count, blur)),
                columns,
                rows);
    }

    private Thumbnails withoutOddViews() {
        double[] powers = pictures.stream().mapToDouble(Thumbnails::power).toArray();
        double usual = Medians.of(powers);
        int[] kept = IntStream.range(0, powers.length)
                .filter(view -> powers[view] * ODD_POWER >= usual && powers[view] <= ODD_POWER * usual)
                .toArray();
        return new Thumbnails(
                Arrays.stream(kept).mapToObj(views::get).toList(),
                Arrays.stream(kept).mapToObj(pictures::get).toList(),
                columns,
                rows);
    }

    /** A hit or a hot pixel lies further from the eight around it than they do from each other, by a factor. */
    private static void dropSpikes(float[] picture, int width) {
        int[] around = {-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1};
        for (int pixel = width + 1; pixel < picture.length - width - 1; pixel++) {
            float low = Float.POSITIVE_INFINITY;
            float high = Float.NEGATIVE_INFINITY;
            for (int step : around) {
                low = picture[pixel + step] < low ? picture[pixel + step] : low;
                high = picture[pixel + step] > high ? picture[pixel + step] : high;
            }
            if (low <= high && Math.max(picture[pixel] - high, low - picture[pixel]) > SPIKE * (high - low)) {
                picture[pixel] = Float.NaN;
            }
        }
    }

    /** Draws a line across dead columns. A blur that left them out would move the edges beside them. */
    private static void bridgeGaps(float[] picture, int width) {
        int last = -1;
        for (int pixel = 0; pixel < picture.length; pixel++) {
            if (Float.isFinite(picture[pixel])) {
                boolean narrow = last >= pixel - pixel % width && pixel - last <= WIDEST_GAP + 1;
                for (int gap = last + 1; narrow && gap < pixel; gap++) {
                    picture[gap] = picture[last] + (picture[pixel] - picture[last]) * (gap - last) / (pixel - last);
                }
                last = pixel;
            }
        }
    }

    /** The mean square of the measured values. */
    static double power(float[] picture) {
        double sum = 0;
        int count = 0;
        for (float value : picture) {
            sum += Float.isFinite(value) ? value * value : 0;
            count += Float.isFinite(value) ? 1 : 0;
        }
        return sum / count;
    }

    /** Shares a value between the two nearest pixels, each of which has a sum and a weight. */
    private static void share(float value, double place, float[] sums) {
        int left = (int) Math.floor(place);
        for (int pixel = Math.max(0, left); Float.isFinite(value) && pixel <= left + 1; pixel++) {
            float weight = (float) (1 - Math.abs(place - pixel));
            if (2 * pixel < sums.length) {
                sums[2 * pixel] += weight * value;
                sums[2 * pixel + 1] += weight;
            }
        }
    }

    private static void divide(float[] sums, float[] picture, int start) {
        for (int pixel = 0; 2 * pixel < sums.length; pixel++) {
            picture[start + pixel] = sums[2 * pixel] / sums[2 * pixel + 1];
        }
    }
}
