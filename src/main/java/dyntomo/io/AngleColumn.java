package dyntomo.io;

import dyntomo.io.AngleLine.Cell;
import dyntomo.io.AngleLine.Place;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A column of numbers in a log.
 *
 * @param number its place among all columns, from 1
 * @param sweep its numbers, without the lines that lack one
 */
record AngleColumn(int number, AngleTitle title, Place place, List<AngleLine> lines, Sweep sweep) {
    static AngleColumn of(int number, AngleTitle title, Place place, List<AngleLine> lines) {
        double[] values = cells(place, lines)
                .filter(Cell::isNumber)
                .mapToDouble(Cell::value)
                .toArray();
        return new AngleColumn(number, title, place, lines, new Sweep(values));
    }

    private static Stream<Cell> cells(Place place, List<AngleLine> lines) {
        return lines.stream().flatMap(line -> line.at(place).stream());
    }

    Stream<Cell> cells() {
        return cells(place, lines);
    }

    /** The unit after its numbers, or in its title. */
    Optional<AngleScale> unit() {
        return AngleSheet.suffix(cells()).or(title::unit);
    }

    /** A row for each line, which must have a number here. */
    List<double[]> rows() {
        return lines.stream()
                .map(line -> {
                    Optional<Cell> cell = line.at(place);
                    return new double[] {
                        cell.filter(Cell::isNumber)
                                .orElseThrow(() ->
                                        line.notAnAngle(cell.map(Cell::text).orElse("")))
                                .value()
                    };
                })
                .toList();
    }
}
