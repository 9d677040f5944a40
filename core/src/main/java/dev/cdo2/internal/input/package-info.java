/**
 * Checks, limits and date rules for what users give. The public packages use it, and it uses none.
 */
package dev.cdo2.internal.input;
