package dyntomo.io.picture;

import dyntomo.base.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The array that Python's tifffile saved, from its description in JSON.
 *
 * @param sizes of the axes before Y and X that are longer than 1, the slowest first
 * @param letters their names, with Q for one that has none
 * @param truncated whether only the first plane has a directory
 */
record ArrayShape(List<Double> sizes, String letters, boolean truncated) {
    /** Nothing if no description is of this kind, or if it is of other planes. */
    static Optional<ArrayShape> of(List<String> descriptions, Page.Form page) {
        for (String text : descriptions) {
            if (text.startsWith("{")) {
                Matcher shape = field("shape", "\\[([0-9, ]{1,200})]", text);
                if (shape.find()) {
                    return of(text, shape.group(1).split(",", -1), page);
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<ArrayShape> of(String text, String[] stated, Page.Form page) {
        Matcher axes = field("axes", "\"([A-Z]{" + stated.length + "})\"", text);
        String names = axes.find() ? axes.group(1) : "Q".repeat(stated.length);
        List<Double> sizes = new ArrayList<>();
        StringBuilder letters = new StringBuilder();
        double inPlane = 1;
        double planeSize = (double) page.width() * page.height();
        for (int axis = stated.length - 1; axis >= 0; axis--) {
            double size = Numbers.parse(stated[axis].trim()).orElse(0);
            if (inPlane < planeSize) {
                inPlane *= size;
            } else if (size > 1) {
                sizes.add(0, size);
                letters.insert(0, names.charAt(axis));
            }
        }
        // Of four axes with no names the first is time, even if there is one slice.
        if (names.equals("QQQQ") && sizes.size() == 1 && stated[1].trim().equals("1")) {
            letters.replace(0, 1, "T");
        }
        boolean truncated = field("truncated", "true", text).find();
        return inPlane == planeSize
                ? Optional.of(new ArrayShape(sizes, letters.toString(), truncated))
                : Optional.empty();
    }

    private static Matcher field(String name, String value, String text) {
        return Pattern.compile("\"" + name + "\": ?" + value).matcher(text);
    }

    double planes() {
        double planes = 1;
        for (double size : sizes) {
            planes *= size;
        }
        return planes;
    }

    /** Axes with other names than C, Z and T become Z and then T. Nothing if there are too many. */
    Optional<Axes> axes() throws PictureException {
        String order = "";
        double[] extent = {1, 1, 1};
        for (int axis = sizes.size() - 1; axis >= 0; axis--) {
            char letter = letters.charAt(axis);
            if (Axes.IMAGEJ_ORDER.indexOf(letter) < 0) {
                letter = (letters + order).contains("Z") ? 'T' : 'Z';
            }
            if (order.indexOf(letter) >= 0) {
                return Optional.empty();
            }
            order += letter;
            extent[Axes.IMAGEJ_ORDER.indexOf(letter)] = sizes.get(axis);
        }
        for (char letter : new char[] {'C', 'Z', 'T'}) {
            order += order.indexOf(letter) < 0 ? String.valueOf(letter) : "";
        }
        return Optional.of(Axes.of(order, extent[0], extent[1], extent[2]));
    }
}
