package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.estimate.Output;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Patient;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * How much the fixed point amplifies an error. If the refit follows the log hazard ratio that it was imputed with at a slope s,
 * a bias in one refit moves the fixed point 1 / (1 − s) times as far.
 *
 * @param factor that multiple; 1 where the hazard ratio does not feed back into its own imputation
 * @param scheduled whether most switches came at one time, or were not preceded by a progression
 */
public record Amplification(double factor, boolean scheduled) implements Output {
    /** Above this, two thirds of a refit are the log hazard ratio that it was given. */
    private static final double LARGE = 3;

    /** Less is too much where switches are scheduled, since no model of progression then takes up a benefit that carries over. */
    private static final double LARGE_IF_SCHEDULED = 2;

    /** Switches within this share of the median time count as coming at one time. */
    private static final double NEAR = 0.1;

    /** Returns it for a trial in which these patients' switches were adjusted for. */
    public static Amplification of(double factor, List<Patient> switchers) {
        if (switchers.isEmpty()) {
            return new Amplification(factor, false);
        }
        double median = Stats.quantile(
                Stats.sorted(switchers.stream().mapToDouble(Patient::switchTime).toArray()), 0.5);
        long scheduled = switchers.stream()
                .filter(patient -> patient.switchedEarly() || Math.abs(patient.switchTime() - median) <= NEAR * median)
                .count();
        return new Amplification(factor, 2 * scheduled > switchers.size());
    }

    @Override
    public Map<String, Object> details() {
        return Map.of("amplification", factor);
    }

    @Override
    public List<String> caveats() {
        return isLarge()
                ? List.of("the adjustment amplifies any bias about " + times() + " times, so compare it with rpsft")
                : List.of();
    }

    /** Returns the warning that it is large, if it is. */
    public Optional<Warning> warning() {
        if (!isLarge()) {
            return Optional.empty();
        }
        return Optional.of(
                new Warning(
                        Severity.GRAVE,
                        "amplification",
                        "Little of the follow-up compares the treatments, as in an open-label extension, so the estimate mostly rests on its own imputation, which amplifies any bias about "
                                + times()
                                + " times. A benefit that carries over from before the switch can then make the effect look far too large. Compare with rpsft, which allows for such carry-over."));
    }

    private boolean isLarge() {
        return factor > (scheduled ? LARGE_IF_SCHEDULED : LARGE);
    }

    private String times() {
        return Text.fixed(factor, factor < 10 ? 1 : 0);
    }
}
