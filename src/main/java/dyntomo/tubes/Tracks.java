package dyntomo.tubes;

import java.util.List;

/** What a method found, in the units of {@link Views}. */
record Tracks(List<Tube> tubes, double density, boolean elliptical, Smoothness smoothness) {}
