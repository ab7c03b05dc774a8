package org.bimm.sampler.internal.imputation;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.EarlyPathDrawer;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** What one arm's early switchers were seen to live through in the first state, as cumulative hazards without a switch under one state. */
public final class EarlyFollowUp {
    /** A progression within this much cumulative hazard of the switch may have been foreseen when the switch was made. */
    static final double SOON = 0.1;

    /** Progressions are far too quick if there are this many times as many as expected, and chance does not explain it. */
    private static final double FAR_TOO_MANY = 2;

    private static final double CHANCE = 1e-4;

    final int[] places;
    final double[] ofProgression;
    final double[] ofDeath;
    final boolean[] progressed;
    final boolean[] died;

    /** The largest ratio that the switch may have on the hazard of progression. */
    final double largestRatio;

    private final ArmData data;
    private final RiskPath progression = new RiskPath();
    private final RiskPath death = new RiskPath();

    EarlyFollowUp(Trial trial, ArmData data) {
        this.data = data;
        places = data.earlySwitchers();
        ofProgression = new double[places.length];
        ofDeath = new double[places.length];
        progressed = new boolean[places.length];
        died = new boolean[places.length];
        for (int i = 0; i < places.length; i++) {
            progressed[i] = data.patients().get(places[i]).progressed();
            died[i] = !progressed[i] && data.observed(places[i]).event();
        }
        // A switch speeds progression only where the randomised arms show that it can, and then by up to twice their
        // log ratio.
        double ratio =
                rateOfProgression(trial, arm -> arm != data.arm()) / rateOfProgression(trial, arm -> arm == data.arm());
        largestRatio = ratio > 1 && Double.isFinite(ratio) ? ratio * ratio : 1;
    }

    /** Returns a warning if, at the posterior mean, progressions follow early switches far too quickly for those to be uninformative. */
    public static Optional<Warning> warning(Trial trial, HazardDraws draws) {
        return draws.model().earlyPaths().flatMap(drawer -> {
            EarlyFollowUp seen = new EarlyFollowUp(trial, draws.model().data());
            double[] state =
                    draws.mean().state(0, new double[draws.model().variables().size()]);
            drawer.load(state);
            seen.load(state, drawer);
            return seen.tooQuick(SOON).or(() -> seen.tooQuick(Double.POSITIVE_INFINITY));
        });
    }

    /** Takes a state, which the drawer has taken too. */
    void load(double[] state, EarlyPathDrawer drawer) {
        PiecewiseHazard progressing = data.hazardIn(state, Transition.PROGRESSION, 1);
        PiecewiseHazard dying = data.hazardIn(state, Transition.DEATH_WITHOUT_PROGRESSION, 1);
        for (int i = 0; i < places.length; i++) {
            Patient patient = data.observed(places[i]);
            double end = Math.min(patient.progressionTime(), patient.time());
            drawer.observed(places[i], progression, death);
            ofProgression[i] = progression.cumulative(progressing, end);
            ofDeath[i] = death.cumulative(dying, end);
        }
    }

    /** Returns the number of progressions within this much cumulative hazard of the switch. */
    int progressionsWithin(double window) {
        int count = 0;
        for (int i = 0; i < places.length; i++) {
            count += progressed[i] && ofProgression[i] <= window ? 1 : 0;
        }
        return count;
    }

    /** Returns the number that the hazard without a switch would lead one to expect. */
    double expectedWithin(double window) {
        double sum = 0;
        for (double amount : ofProgression) {
            sum += Math.min(amount, window);
        }
        return sum;
    }

    int deaths() {
        return (int) IntStream.range(0, died.length).filter(i -> died[i]).count();
    }

    private Optional<Warning> tooQuick(double window) {
        int observed = progressionsWithin(window);
        double expected = expectedWithin(window);
        double most = largestRatio * expected;
        if (observed <= FAR_TOO_MANY * most || Gamma.regularizedGammaP(observed, most) >= CHANCE) {
            return Optional.empty();
        }
        return Optional.of(
                new Warning(
                        Severity.CAUTION,
                        "informative early switches " + data.arm().label(),
                        "Of the " + Text.count(places.length, data.arm().label() + " patient")
                                + " who switched before progression, " + observed
                                + " progressed " + (window == SOON ? "soon " : "")
                                + "afterwards, where the rate among unswitched patients predicts "
                                + (expected < 1 ? "fewer than 1" : "about " + Math.round(expected))
                                + ". Those switches were probably made on the first signs of progression, and the quickest progressions are taken to have been unaffected by them. If progression was the reason for the switch, date it no later than the switch."));
    }

    private static double rateOfProgression(Trial trial, Predicate<Arm> chosen) {
        double events = 0;
        double exposure = 0;
        for (Patient patient : trial.patients()) {
            if (chosen.test(patient.arm())) {
                events += Times.before(patient.progressionTime(), patient.time()) ? 1 : 0;
                exposure += Math.min(patient.progressionTime(), patient.time());
            }
        }
        return events / exposure;
    }
}
