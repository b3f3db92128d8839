package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Words;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The geometry keys, apart from the angles. A value is null where it was left out. See {@link FanBeam}. */
public record GeometryOptions(
        Beam.@Nullable Kind beam,
        @Nullable Double pitch,
        @Nullable String unit,
        @Nullable Double axis,
        @Nullable Double sod,
        @Nullable Double sdd,
        @Nullable Double sourceShift,
        @Nullable Double detectorShift,
        @Nullable Double tilt,
        @Nullable Boolean clockwise,
        @Nullable Boolean mirror,
        @Nullable Double rowPitch,
        @Nullable Double roll,
        @Nullable Double levelRow) {
    /** Every key left out. */
    public static final GeometryOptions NONE = ofDetector(null, null, null);

    /** With the keys of the rows left out. */
    public GeometryOptions(
            Beam.@Nullable Kind beam,
            @Nullable Double pitch,
            @Nullable String unit,
            @Nullable Double axis,
            @Nullable Double sod,
            @Nullable Double sdd,
            @Nullable Double sourceShift,
            @Nullable Double detectorShift,
            @Nullable Double tilt,
            @Nullable Boolean clockwise,
            @Nullable Boolean mirror) {
        this(beam, pitch, unit, axis, sod, sdd, sourceShift, detectorShift, tilt, clockwise, mirror, null, null, null);
    }

    /** Only the keys of the detector. */
    public static GeometryOptions ofDetector(@Nullable Double pitch, @Nullable String unit, @Nullable Double axis) {
        return new GeometryOptions(null, pitch, unit, axis, null, null, null, null, null, null, null);
    }

    /** The keys that give a geometry. Square pixels leave row_pitch out, so that it follows a new pitch. */
    public static GeometryOptions of(Geometry geometry) {
        FanBeam fan = geometry.beam() instanceof FanBeam beam ? beam : null;
        Detector detector = geometry.detector();
        return new GeometryOptions(
                geometry.beam().kind(),
                detector.pitch(),
                geometry.unit(),
                detector.axis(),
                fan == null ? null : fan.sourceToAxis(),
                fan == null ? null : fan.sourceToDetector(),
                fan == null ? null : fan.sourceShift(),
                fan == null ? null : fan.detectorShift(),
                fan == null ? null : fan.tilt(),
                geometry.clockwise(),
                detector.mirrored(),
                geometry.oblongRowPitch(),
                geometry.alignment().roll() == 0 ? null : geometry.alignment().roll(),
                geometry.alignment().levelRow());
    }

    /** Whether every key was left out. */
    public boolean isEmpty() {
        return equals(NONE);
    }

    public GeometryOptions withFan(double toAxis, double toDetector, double shift) {
        return new GeometryOptions(
                beam == Beam.Kind.CONE ? beam : Beam.Kind.FAN,
                pitch,
                unit,
                axis,
                toAxis,
                toDetector,
                shift,
                detectorShift,
                tilt,
                clockwise,
                mirror,
                rowPitch,
                roll,
                levelRow);
    }

    public GeometryOptions withClockwise(boolean turn) {
        return new GeometryOptions(
                beam,
                pitch,
                unit,
                axis,
                sod,
                sdd,
                sourceShift,
                detectorShift,
                tilt,
                turn,
                mirror,
                rowPitch,
                roll,
                levelRow);
    }

    public GeometryOptions withRowPitch(@Nullable Double height) {
        return new GeometryOptions(
                beam,
                pitch,
                unit,
                axis,
                sod,
                sdd,
                sourceShift,
                detectorShift,
                tilt,
                clockwise,
                mirror,
                height,
                roll,
                levelRow);
    }

    /** Fills the gaps from an earlier geometry. A change to a parallel beam drops the fan's keys. */
    public GeometryOptions orElse(GeometryOptions earlier) {
        boolean fan = beam != Beam.Kind.PARALLEL;
        return new GeometryOptions(
                either(beam, earlier.beam),
                either(pitch, earlier.pitch),
                either(unit, earlier.unit),
                either(axis, earlier.axis),
                fan ? either(sod, earlier.sod) : sod,
                fan ? either(sdd, earlier.sdd) : sdd,
                fan ? either(sourceShift, earlier.sourceShift) : sourceShift,
                fan ? either(detectorShift, earlier.detectorShift) : detectorShift,
                fan ? either(tilt, earlier.tilt) : tilt,
                either(clockwise, earlier.clockwise),
                either(mirror, earlier.mirror),
                either(rowPitch, earlier.rowPitch),
                either(roll, earlier.roll),
                either(levelRow, earlier.levelRow));
    }

    /** Fills the gaps with the defaults. */
    public Geometry resolve(int bins, Angles angles) {
        Detector detector = new Detector(
                bins,
                Objects.requireNonNullElse(pitch, 1.0),
                Objects.requireNonNullElse(axis, (bins - 1) / 2.0),
                Objects.requireNonNullElse(mirror, false));
        return new Geometry(
                resolveBeam(),
                detector,
                angles,
                Objects.requireNonNullElse(clockwise, false),
                Objects.requireNonNullElse(unit, Geometry.DEFAULT_UNIT),
                rowPitch,
                new Alignment(Objects.requireNonNullElse(roll, 0.0), levelRow, null),
                null);
    }

    /** Adds the keys that are present. */
    public void addTo(Report report) {
        report.put("beam", beam);
        report.put("pitch", pitch);
        report.put("row_pitch", rowPitch);
        report.put("unit", unit);
        report.put("axis", axis);
        report.put("sod", sod);
        report.put("sdd", sdd);
        report.put("source_shift", sourceShift);
        report.put("detector_shift", detectorShift);
        report.put("tilt", tilt);
        report.put("clockwise", clockwise);
        report.put("mirror", mirror);
        report.put("roll", roll);
        report.put("level_row", levelRow);
    }

    private Beam resolveBeam() {
        if (beam == null || beam == Beam.Kind.PARALLEL) {
            if (Stream.of(sod, sdd, sourceShift, detectorShift, tilt).anyMatch(value -> value != null && value != 0)) {
                throw new BadInputException("sod, sdd, source_shift, detector_shift and tilt describe a fan, but the "
                        + "beam is parallel. Give beam=fan or beam=cone, or leave them out.");
            }
            return new ParallelBeam();
        }
        if (sod == null || sdd == null) {
            throw new BadInputException(
                    "A " + Words.of(beam) + " beam needs two distances from the source. Give sod, to the rotation "
                            + "axis, and sdd, to the detector.");
        }
        return new FanBeam(
                sod,
                sdd,
                Objects.requireNonNullElse(sourceShift, 0.0),
                Objects.requireNonNullElse(detectorShift, 0.0),
                Objects.requireNonNullElse(tilt, 0.0),
                beam == Beam.Kind.CONE);
    }

    private static <T> @Nullable T either(@Nullable T first, @Nullable T second) {
        return first != null ? first : second;
    }
}
