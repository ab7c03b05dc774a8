package org.bimm.estimate;

/** How far we advise relying on a method. A report leads with the method that comes first in this order. */
public enum Standing {
    /** The method to use when in doubt. */
    RECOMMENDED,
    /** A refinement of a published adjustment, or a user's own form of the recommended method. */
    REFINED,
    /** An adjustment for switching that holds under its stated assumption. */
    ADJUSTED,
    /** A simple analysis that is biased whenever switching is related to prognosis. */
    NAIVE,
    /** The effect of assignment, with no adjustment for switching. */
    UNADJUSTED
}
