package org.bimm.stage;

/**
 * How the estimate and interval are found where the hazard ratio feeds back into its own imputation: through a {@link Bridge}, or
 * because everyone switched. Elsewhere they are those of the {@link Pooling}, under either rule.
 */
public enum IntervalRule {
    /** The paper's: find the log hazard ratio that each draw reproduces, and pool those. Its interval is too short. */
    FIXED_POINTS,
    /**
     * Impute every draw with a log hazard ratio b, and pool. The estimate is the b that this reproduces, and the interval holds each b
     * that lies within its own pooled interval.
     */
    INVERT_TEST
}
