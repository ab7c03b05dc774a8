package org.bimm.simulate;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.bimm.InvalidInputException;
import org.bimm.hazard.Crossover;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Limits;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/** The design and hazards of a scenario that we simulate. Immutable. */
final class TrialDesign implements TrialSource {
    /** A simulated patient needs at least this much memory. */
    private static final long BYTES_PER_PATIENT = 140;

    final int experimental;
    final int control;
    final double accrual;
    final double duration;
    final PiecewiseHazard dropout;
    final double delay;
    final double frailty;
    final ThreeStateModel treated;
    final ThreeStateModel stayer;
    final ThreeStateModel switcher;

    /** The hazards of a control patient who switches before progression. */
    final ThreeStateModel earlySwitcher;

    final @Nullable Prognosis prognosis;

    final Complication complication;
    final Marker marker;
    final Offer offer;
    final PiecewiseHazard earlySwitch;
    final boolean switchesEarly;
    final double experimentalShare;
    final double frailtyLogOdds;

    /** The events at which the trial is read out, or 0. */
    final int events;

    private final double visitInterval;
    private final Crossover afterExperimentalSwitch;
    private final boolean weibull;
    private final Map<String, Double> rates = new LinkedHashMap<>();

    final String name;
    final List<Double> pi2;

    TrialDesign(String name, ScenarioKeys keys) {
        this.name = name;
        experimental = keys.count("trial.experimental");
        control = keys.count("trial.control");
        duration = keys.number(
                "trial.duration",
                Double.NaN,
                ScenarioKeys::isDuration,
                "use a time from 1e-150 to 1e150, in a unit such as months");
        accrual = keys.number(
                "trial.accrual", 0, time -> time >= 0 && !(time > duration), "use a time from 0 to the duration");
        Cuts cuts = keys.cuts("hazards.cuts");
        dropout = keys.rateOrRates(
                "trial.dropout",
                cuts,
                () -> keys.number("trial.dropout", 0, rate -> rate >= 0, "use a hazard of 0 or more"));
        Function<PiecewiseHazard, Crossover> clock =
                keys.choice("crossover.clock", "semi-markov", "markov").equals("markov")
                        ? Crossover::markov
                        : Crossover::semiMarkov;
        noted("trial.dropout", dropout);
        Function<String, PiecewiseHazard> required = key -> noted(key, keys.hazard(key, cuts));
        Function<String, Optional<PiecewiseHazard>> optional =
                key -> keys.optionalHazard(key, cuts).map(hazard -> noted(key, hazard));
        PiecewiseHazard onTreatment = required.apply("hazards.experimental");
        treated = new ThreeStateModel(
                onTreatment,
                optional.apply("hazards.experimental_progression").orElse(PiecewiseHazard.constant(0)),
                optional.apply("hazards.experimental_after_progression")
                        .map(clock)
                        .orElse(Crossover.markov(onTreatment)));
        stayer = new ThreeStateModel(
                required.apply("hazards.lambda1"),
                required.apply("hazards.lambda3"),
                clock.apply(required.apply("hazards.lambda2")));
        switcher = new ThreeStateModel(
                stayer.death(), stayer.progression(), clock.apply(required.apply("hazards.lambda2_star")));
        earlySwitcher = new ThreeStateModel(
                optional.apply("hazards.lambda1_star").orElse(treated.death()),
                optional.apply("hazards.lambda3_star").orElse(treated.progression()),
                switcher.afterProgression());
        pi2 = keys.shares("crossover.pi2");
        delay = keys.number("crossover.delay", 0, time -> time >= 0, "use a mean time of 0 or more");
        frailty = keys.number(
                "frailty.variance", 0, variance -> variance >= 0 && variance <= 10, "use a variance from 0 to 10");
        prognosis = keys.hasTable("covariate", "name") ? Prognosis.of(keys) : null;
        complication = keys.hasTable(Complication.NAME, "rate") ? Complication.of(keys) : Complication.NONE;
        earlySwitch = keys.rateOrRates(
                "crossover.early_rate",
                cuts,
                () -> keys.extra("crossover.early_rate", rate -> rate >= 0, "use a hazard of 0 or more"));
        switchesEarly = Arrays.stream(earlySwitch.rates()).anyMatch(rate -> rate > 0);
        experimentalShare =
                keys.extra("crossover.experimental_pi2", share -> share >= 0 && share <= 1, "use a share from 0 to 1");
        afterExperimentalSwitch = keys.optionalHazard("hazards.experimental_after_switch", cuts)
                .map(clock)
                .orElse(stayer.afterProgression());
        frailtyLogOdds = keys.extra(
                "frailty.switch_log_odds",
                log -> Math.abs(log) <= 5 && (log == 0 || frailty > 0),
                "use a number from -5 to 5, with a positive variance");
        events = (int) keys.extra(
                "trial.events",
                n -> n >= 1 && n <= experimental + control && n == Math.rint(n),
                "use a whole number from 1 to the number of patients");
        visitInterval = keys.extra("trial.visit_interval", time -> time >= 0, "use a time of 0 or more");
        weibull = keys.hasWeibull();
        marker = keys.hasTable(Marker.NAME, "interval") ? Marker.of(keys, duration) : Marker.NONE;
        offer = Offer.of(keys, accrual, duration);
        if (complication.rate() > 0 && (marker.isMeasured() || offer.isScheduled())) {
            keys.refuse(
                    "complication.rate",
                    "a complication cannot be combined with [marker], offer_time or offer_date, so remove one of them");
        }
        if (marker.isMeasured() && prognosis != null && prognosis.name().equalsIgnoreCase(Marker.NAME)) {
            keys.refuse("covariate.name", "the visits of [marker] have that name, so choose another");
        }
    }

    /** Returns the first visit from a time on; the time itself if patients are always watched. */
    double seen(double time) {
        double visits = time / visitInterval;
        // A time that is a visit already must not be rounded up to the next.
        return Double.isFinite(visits) ? visitInterval * Math.max(1, Math.ceil(visits - 1e-9)) : time;
    }

    Crossover afterSwitch(Arm arm) {
        return arm == Arm.CONTROL ? switcher.afterProgression() : afterExperimentalSwitch;
    }

    /** Returns whether anyone switches even at π2 = 0. */
    boolean switchesOtherwise() {
        return switchesEarly || experimentalShare > 0;
    }

    void requireShares(List<Double> shares) {
        if (!ScenarioKeys.areShares(shares)) {
            throw new InvalidInputException("`pi2` is " + shares + ": " + ScenarioKeys.SHARES + ".");
        }
    }

    ThreeStateModel model(Arm arm) {
        return arm == Arm.CONTROL ? stayer : treated;
    }

    @Override
    public Trial trial(double share, long seed, int replicate) {
        requireShares(List.of(share));
        Limits.requireMemory(
                "A trial of " + (experimental + control) + " patients", BYTES_PER_PATIENT * (experimental + control));
        return new Simulator(this, share, Streams.of(seed, "trial", replicate)).trial();
    }

    @Override
    public Truth truth(double share) {
        requireShares(List.of(share));
        boolean atProgression = delay + visitInterval == 0 && !offer.isScheduled();
        return rule(events == 0 && !switchesOtherwise() && (share == 0 || atProgression), duration)
                .map(rule -> Truth.byQuadrature(this, share, rule))
                .orElseGet(() -> Truth.bySimulation(this, share));
    }

    @Override
    public Truth withoutSwitching() {
        return rule(events == 0, duration)
                .map(rule -> Truth.byQuadrature(this, 0, rule))
                .orElseGet(() -> Truth.bySimulation(this, Simulator.NO_SWITCHING));
    }

    @Override
    public TrueCurves curves(double horizon) {
        if (horizon > duration) {
            throw new InvalidInputException("`horizon` is " + Text.exact(horizon) + ", after the end of "
                    + Text.quote(name) + ": use at most " + Text.exact(duration) + ".");
        }
        Optional<double[][]> rule = rule(true, horizon);
        Function<Arm, ArmTruth> truth = arm -> rule.map(
                        nodes -> ArmTruth.byQuadrature(model(arm), nodes, horizon, duration))
                .orElseGet(() -> ArmTruth.bySimulation(this, arm, Simulator.NO_SWITCHING, horizon, Truth.PATIENTS));
        ArmTruth untreated = truth.apply(Arm.CONTROL);
        ArmTruth other = truth.apply(Arm.EXPERIMENTAL);
        return new TrueCurves(
                untreated.mean(),
                other.mean() - untreated.mean(),
                untreated.survival(),
                other.median() - untreated.median());
    }

    /** Returns the key and the value of the largest hazard that quadrature meets. */
    Map.Entry<String, Double> largestRate() {
        return Collections.max(rates.entrySet(), Map.Entry.comparingByValue());
    }

    private PiecewiseHazard noted(String key, PiecewiseHazard hazard) {
        rates.put(key, Arrays.stream(hazard.rates()).max().orElse(0));
        return hazard;
    }

    private Optional<double[][]> rule(boolean applies, double end) {
        return applies && isPlain() ? FollowUpRule.of(this, end) : Optional.empty();
    }

    /** Returns whether all of an arm's patients have the same few steps of hazard, which quadrature can take. */
    private boolean isPlain() {
        return frailty == 0 && prognosis == null && complication.rate() == 0 && !marker.isMeasured() && !weibull;
    }
}
