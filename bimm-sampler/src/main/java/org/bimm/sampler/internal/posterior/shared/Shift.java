package org.bimm.sampler.internal.posterior.shared;

/** How far a draw of the switch effect γ must move when the bridge does. */
public interface Shift {
    /** Takes the draw, the trial's log hazard ratio, and the effect through the confounders, which the bridge counts together with γ. */
    double of(double effect, double b, double mediated);
}
