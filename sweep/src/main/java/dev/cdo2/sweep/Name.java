package dev.cdo2.sweep;

/** A borrower as it truly is, whatever form its quotes take. */
record Name(String label, Hazards hazards, double recovery, boolean defaulted) {}
