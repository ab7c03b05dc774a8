package org.bimm.sampler.internal.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bimm.survival.Ties;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * One stratum of the outcome model, split into the moving patients, whose times are imputed, and the {@link
 * FixedPatients}.
 */
final class Stratum {
    final FixedPatients fixed;
    /** Where each moving patient stands in the arrays of imputed times and events. */
    final int[] slots;
    /** For each of them, 1 in the experimental arm and else 0. */
    final int[] treated;

    final boolean efron;

    private Stratum(List<Patient> still, int[] slots, int[] treated, boolean efron) {
        fixed = new FixedPatients(still, efron);
        this.slots = slots;
        this.treated = treated;
        this.efron = efron;
    }

    /**
     * Splits a trial.
     *
     * @param moving the rows of the patients whose times will be imputed, in that order
     * @param stratum each row's stratum, numbered from 0
     */
    static List<Stratum> of(Trial trial, int[] moving, int[] stratum, Ties ties) {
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
        List<Stratum> strata = new ArrayList<>();
        for (int s = 0; s < count; s++) {
            int[] own = new int[slots.get(s).size()];
            int[] treated = new int[own.length];
            for (int i = 0; i < own.length; i++) {
                own[i] = slots.get(s).get(i);
                treated[i] = trial.patient(moving[own[i]]).arm().indicator();
            }
            strata.add(new Stratum(still.get(s), own, treated, ties == Ties.EFRON));
        }
        return strata;
    }

    boolean movesControlsAlone() {
        for (int indicator : treated) {
            if (indicator == 1) {
                return false;
            }
        }
        return true;
    }
}
