/** General numerical routines, which know nothing of credit. It uses no other package. */
package dev.cdo2.internal.math;
