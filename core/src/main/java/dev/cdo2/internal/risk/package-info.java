/**
 * Sensitivities, from adjoints, paths or bumps. It reaches engines only through {@code valuation}.
 */
package dev.cdo2.internal.risk;
