/**
 * The one door to a price: update, shock and value. It may use every internal package but {@code
 * risk}.
 */
package dev.cdo2.internal.valuation;
