package org.bimm.baseline;

import java.util.List;
import org.bimm.estimate.Estimator;

/**
 * The classical methods. The methods page of the manual gives each one's formula and assumptions. Each is a single instance, so
 * it can be recognised with {@code equals}.
 */
public final class Baselines {
    private static final Estimator ITT = new IntentionToTreat();
    private static final Estimator CAS = NaiveAdjustment.censor();
    private static final Estimator EAS = NaiveAdjustment.exclude();
    private static final Estimator TTDV = NaiveAdjustment.timeDependent();
    private static final Estimator RPSFT = new Rpsft();
    private static final Estimator IPE = new Ipe();
    private static final Estimator TSAFT = new TwoStage();
    private static final Estimator IPCW = Ipcw.censoring();
    private static final Estimator MSM = Ipcw.marginalStructural();
    private static final Estimator TSEGEST = new TwoStageGEstimation();
    private static final Estimator IPCW_PAPER = new PaperIpcw();

    private Baselines() {}

    /** Returns {@code itt}: Cox regression on the randomised arm. */
    public static Estimator itt() {
        return ITT;
    }

    /** Returns {@code cas}: switchers are censored at the switch. */
    public static Estimator cas() {
        return CAS;
    }

    /** Returns {@code eas}: switchers are left out. */
    public static Estimator eas() {
        return EAS;
    }

    /** Returns {@code ttdv}: Cox regression on current treatment. */
    public static Estimator ttdv() {
        return TTDV;
    }

    /** Returns {@code rpsft}: the rank-preserving structural failure time model. */
    public static Estimator rpsft() {
        return RPSFT;
    }

    /** Returns {@code ipe}: iterative parameter estimation. */
    public static Estimator ipe() {
        return IPE;
    }

    /** Returns {@code tsaft}: the two-stage method with an accelerated failure time model. */
    public static Estimator tsaft() {
        return TSAFT;
    }

    /** Returns {@code ipcw}: censoring at the switch, with stabilised time-varying weights. */
    public static Estimator ipcw() {
        return IPCW;
    }

    /** Returns {@code msm}: the marginal structural model. */
    public static Estimator msm() {
        return MSM;
    }

    /** Returns {@code tsegest}: the two-stage method with g-estimation. */
    public static Estimator tsegest() {
        return TSEGEST;
    }

    /** Returns {@code ipcw-paper}: the weighting behind the paper's tables. */
    public static Estimator ipcwPaper() {
        return IPCW_PAPER;
    }

    /** Returns them all. */
    public static List<Estimator> all() {
        return List.of(itt(), cas(), eas(), ttdv(), rpsft(), ipe(), tsaft(), ipcw(), ipcwPaper(), tsegest(), msm());
    }
}
