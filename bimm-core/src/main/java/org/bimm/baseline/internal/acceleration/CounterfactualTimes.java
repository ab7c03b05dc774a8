package org.bimm.baseline.internal.acceleration;

import java.util.function.ToDoubleFunction;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * The counterfactual survival times of RPSFT, IPE and the two-stage methods: S + exp(ψ) · (T − S), where T is the
 * observed time and S, the pivot, is the time from which the switch acts. Recensoring censors them at C · min(1,
 * exp(ψ)), where C is the administrative censoring time. Each instance reuses its arrays, and serves one thread.
 */
public final class CounterfactualTimes {
    public final double[] time;
    public final boolean[] event;

    /** Whether recensoring was asked for. */
    public final boolean recensor;

    private final Trial trial;
    private final int[] arm;
    private final double[] observed;
    private final boolean[] died;
    private final double[] pivot;
    private final double[] cutoff;
    private final boolean[] recensors = new boolean[2];
    private final double[] factors = new double[2];
    private final double[] limits = new double[2];

    /** Takes, for each switcher who is adjusted, the time from which the switch acts. */
    public CounterfactualTimes(Trial trial, Settings settings, boolean recensor, ToDoubleFunction<Patient> actsFrom) {
        this.trial = trial;
        this.recensor = recensor;
        int n = trial.size();
        time = new double[n];
        event = new boolean[n];
        arm = new int[n];
        observed = new double[n];
        died = new boolean[n];
        pivot = new double[n];
        cutoff = new double[n];
        Adjust adjust = settings.get(Settings.ADJUST);
        for (int i = 0; i < n; i++) {
            Patient patient = trial.patient(i);
            boolean adjusted = adjust.adjusts(patient);
            arm[i] = patient.arm().indicator();
            observed[i] = patient.time();
            died[i] = patient.event();
            pivot[i] = adjusted ? actsFrom.applyAsDouble(patient) : patient.time();
            cutoff[i] = patient.cutoffTime();
            recensors[arm[i]] |= recensor && adjusted;
        }
        for (int i = 0; i < n; i++) {
            if (recensors[arm[i]] && cutoff[i] == Patient.NEVER) {
                throw new NotEstimableException(
                        "`recensor` needs a cutoff_time for everyone in an arm with switching, and patient "
                                + Text.quote(trial.patient(i).id()) + " has none");
            }
        }
    }

    /** Undoes the switches: time after one is multiplied by exp(ψ), with a ψ for each arm. */
    public void unswitch(double controlPsi, double experimentalPsi) {
        factors[0] = Math.exp(controlPsi);
        factors[1] = Math.exp(experimentalPsi);
        for (int a = 0; a < 2; a++) {
            limits[a] = recensors[a] ? Math.min(1, factors[a]) : Double.POSITIVE_INFINITY;
        }
        for (int i = 0; i < time.length; i++) {
            double unswitched = pivot[i] + factors[arm[i]] * (observed[i] - pivot[i]);
            double limit = cutoff[i] * limits[arm[i]];
            boolean cut = Times.before(limit, unswitched);
            time[i] = cut ? limit : unswitched;
            event[i] = died[i] && !cut;
        }
    }

    /**
     * Sets every patient's untreated time: the time off treatment plus exp(ψ) times the time on it. Control patients
     * who switched have a ψ of their own.
     */
    public void untreat(double switchersPsi, double psi) {
        unswitch(switchersPsi, -psi);
        double factor = Math.exp(psi);
        for (int i = 0; i < time.length; i++) {
            time[i] *= arm[i] == 1 ? factor : 1;
        }
    }

    /** Returns the log hazard ratio of the current times and attaches their curves, without the warnings and details of {@link #fitOutcome}. */
    public double logHazardRatio(Settings settings, Result.Builder result) {
        return OutcomeModel.logHazardRatio(AdjustedData.counterfactual(trial, time, event), settings, result);
    }

    /** Fits the outcome model to the times as they stand, and reports what recensoring and broken ties did. */
    public Estimate fitOutcome(Settings settings, Result.Builder result) {
        if (recensor) {
            int lost = 0;
            for (int i = 0; i < time.length; i++) {
                lost += died[i] && !event[i] ? 1 : 0;
            }
            result.detail("events_lost_to_recensoring", lost);
        }
        Estimate estimate = OutcomeModel.fit(AdjustedData.counterfactual(trial, time, event), settings, result);
        CoarseTimesCheck.check(trial, time, event, settings, estimate, result);
        return estimate;
    }
}
