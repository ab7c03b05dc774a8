package org.bimm.stage;

/** Something that a fit assumes, and that a sensitivity analysis can vary. */
public enum Assumption {
    /** The pieces of the hazards. */
    PIECES,
    /** The strength of their prior. */
    PRIOR_SHAPE,
    /** The hazard model. */
    HAZARD_MODEL,
    /** How far a switch's effect may be from the overall one. */
    BRIDGE_SCALE,
    /** How much an external cohort counts. */
    COHORT_WEIGHT,
    /** The switchers' log effect as a multiple of the overall one. */
    EFFECT_MODIFIER,
    /** That switchers would have died at the same rate as comparable patients who had not switched. */
    HIDDEN_CONFOUNDING
}
