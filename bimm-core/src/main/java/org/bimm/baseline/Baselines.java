package org.bimm.baseline;

import java.util.List;
import org.bimm.estimate.Estimator;

/** The classical methods. */
public final class Baselines {
    private Baselines() {}

    /** Returns {@code itt}: Cox regression on the randomised arm. */
    public static Estimator itt() {
        return new IntentionToTreat();
    }

    /** Returns them all, in the order of the paper's tables. */
    public static List<Estimator> all() {
        return List.of(itt());
    }
}
