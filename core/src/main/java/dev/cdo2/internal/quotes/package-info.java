/** The live market, and each trade's view of it. It may use {@code model}. */
package dev.cdo2.internal.quotes;
