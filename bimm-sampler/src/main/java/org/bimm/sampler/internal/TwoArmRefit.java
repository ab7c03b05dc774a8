package org.bimm.sampler.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.bimm.survival.Ties;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** The Cox fit of arm alone, with strata and ties, tuned for the hot loop. It allocates nothing per fit. */
public final class TwoArmRefit implements Refit {
    /** How far from its guess a table is likely to give a sure root. */
    private static final double REACH_OF_TABLE = 0.1;

    private final RiskSets[] strata;
    private final TwoArmScore score;
    private double tabulated = Double.NaN;
    private boolean found;

    private TwoArmRefit(RiskSets[] strata, int patients) {
        this.strata = strata;
        score = new TwoArmScore(patients);
    }

    /**
     * Sorts the fixed patients once, and returns a source of refits that share that work.
     *
     * @param moving the rows of the patients whose times will be given, in that order
     * @param stratum each row's stratum, numbered from 0
     */
    public static Supplier<Refit> prepare(Trial trial, int[] moving, int[] stratum, Ties ties) {
        boolean efron = ties == Ties.EFRON;
        int count = Arrays.stream(stratum).max().orElse(0) + 1;
        List<List<Patient>> still = new ArrayList<>();
        List<List<Integer>> slots = new ArrayList<>();
        for (int s = 0; s < count; s++) {
            still.add(new ArrayList<>());
            slots.add(new ArrayList<>());
        }
        boolean[] moves = new boolean[trial.size()];
        for (int slot = 0; slot < moving.length; slot++) {
            moves[moving[slot]] = true;
            slots.get(stratum[moving[slot]]).add(slot);
        }
        for (int row = 0; row < moves.length; row++) {
            if (!moves[row]) {
                still.get(stratum[row]).add(trial.patient(row));
            }
        }
        List<FixedPatients> fixed = still.stream()
                .map(patients -> new FixedPatients(patients, efron))
                .toList();
        return () -> {
            RiskSets[] strata = new RiskSets[count];
            for (int s = 0; s < count; s++) {
                int[] own = slots.get(s).stream().mapToInt(Integer::intValue).toArray();
                int[] treated = Arrays.stream(own)
                        .map(slot -> trial.patient(moving[slot]).arm().indicator())
                        .toArray();
                RiskSets general = new MergedRiskSets(fixed.get(s), own, treated, efron);
                strata[s] = Arrays.stream(treated).sum() == 0
                        ? new CountedRiskSets(fixed.get(s), own, efron, general)
                        : general;
            }
            return new TwoArmRefit(strata, trial.size());
        };
    }

    @Override
    public void expect(double guess, int fits) {
        boolean all = true;
        for (int s = 0; all && s < strata.length; s++) {
            all = strata[s].tabulate(guess, fits);
        }
        tabulated = all ? guess : Double.NaN;
    }

    @Override
    public double fit(double[] time, boolean[] event, double guess) {
        double start = guess;
        found = true;
        if (Math.abs(guess - tabulated) < REACH_OF_TABLE && addSums(time, event)) {
            double estimate = score.solveNearby();
            if (!Double.isNaN(estimate)) {
                return estimate;
            }
            start = score.nextGuess();
        }
        score.clear(start);
        for (RiskSets stratum : strata) {
            stratum.addTerms(time, event, score);
        }
        double estimate = score.solve();
        found = !Double.isNaN(estimate);
        return estimate;
    }

    private boolean addSums(double[] time, boolean[] event) {
        score.clear(tabulated);
        for (RiskSets stratum : strata) {
            if (!stratum.addSums(time, event, score)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public double fitNearby(double[] time, boolean[] event, double guess) {
        boolean followed = found;
        for (int s = 0; followed && s < strata.length; s++) {
            followed = strata[s].follow(time, score);
        }
        double estimate = followed ? score.solveNearby() : Double.NaN;
        return Double.isNaN(estimate) ? fit(time, event, guess) : estimate;
    }

    @Override
    public double variance() {
        return score.variance();
    }
}
