/**
 * Random deals that mix every feature, and the ledger that checks their prices. It uses only the
 * public API, so that it shares no mistake with the pricer.
 */
package dev.cdo2.sweep;
