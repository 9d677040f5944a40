/**
 * Base correlations as terms and as quantile maps, and their arbitrage. It may use {@code plan}.
 */
package dev.cdo2.internal.skew;
