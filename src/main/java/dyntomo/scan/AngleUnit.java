package dyntomo.scan;

/** The unit that angles are given in. */
public enum AngleUnit {
    DEGREES,
    RADIANS
}
