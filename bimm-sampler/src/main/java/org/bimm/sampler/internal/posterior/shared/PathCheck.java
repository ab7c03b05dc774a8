package org.bimm.sampler.internal.posterior.shared;

import java.util.List;

/**
 * The outcome of one confounder's posterior predictive check, one step ahead, on follow-up without a switch.
 *
 * @param confounder its name
 * @param changes how many of its changes were checked
 * @param pValue the share of replicates that stray as far from what is expected; NaN if there was nothing to predict
 * @param order what the excess is cumulated along: time, unless the check fails worse along another
 * @param excess the cumulative change beyond that expected, of the number or of each category; empty if there was nothing to predict
 */
public record PathCheck(String confounder, int changes, double pValue, Order order, List<PathBand> excess) {
    /** A model with a smaller p-value than this misfits. */
    public static final double MISFIT = 0.01;

    /** What the changes are sorted by. Each is known before the change is. */
    public enum Order {
        TIME("time since progression"),
        VALUE("value before the change"),
        LAST_CHANGE("previous change");

        private final String label;

        Order(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    public boolean fails() {
        return pValue < MISFIT;
    }
}
