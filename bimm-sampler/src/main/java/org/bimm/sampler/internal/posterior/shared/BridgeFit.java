package org.bimm.sampler.internal.posterior.shared;

/**
 * A summary of the switch effect's prior and posterior, on the log scale and before any allowance for hidden confounding.
 *
 * @param priorCentre the prior's median
 * @param priorSd its SD, or that of the normal distribution with its quartiles
 * @param effect the posterior's mode under a normal prior, and otherwise its median
 * @param priorWeight the prior's share of the posterior's precision
 */
public record BridgeFit(double priorCentre, double priorSd, double effect, double priorWeight) {}
