package dyntomo.prepare;

import dyntomo.scan.Geometry;

/**
 * A geometry that was fitted to its scan.
 *
 * @param misfitBefore relative, under the geometry that the scan came with
 * @param misfitAfter the same under this one
 */
public record Calibrated(Geometry geometry, double misfitBefore, double misfitAfter) {}
