/** The table of losses as a weighted sum of terms. It may use {@code engine}. */
package dev.cdo2.internal.plan;
