/**
 * Every name's risk from one set of simulated paths. Given the factors and the other names, a
 * tranche's expected loss is linear in a name's default probability, and the slope is the payoff
 * with the name defaulted less that with it alive. It may use the plan and what lies beneath it.
 */
package dev.cdo2.internal.paths;
