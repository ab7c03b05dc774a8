package org.bimm.sampler.internal.imputation;

import java.util.List;
import org.bimm.internal.Streams;
import org.bimm.trial.Patient;

/** Imputes all the switchers, by handing each group of each arm to its own {@link GroupImputer}. */
final class SwitcherImputer implements Imputer {
    private final Group[] groups;
    private final long seed;
    private final double[] time;
    private final boolean[] event;
    private Variates variates;
    private int loaded;

    /** A group's imputer, with its arm's hazard and its first place among all the switchers. */
    record Group(UnswitchedHazard hazard, GroupImputer imputer, int offset) {}

    /** Patients who are in no group stay as they were observed. */
    SwitcherImputer(List<Patient> switchers, List<Group> groups, long seed) {
        this.groups = groups.toArray(new Group[0]);
        this.seed = seed;
        time = new double[switchers.size()];
        event = new boolean[time.length];
        observe(switchers);
        variates = Variates.of(Streams.of(seed, "imputation", 0));
    }

    @Override
    public void useStream(String purpose, int index) {
        variates = Variates.of(Streams.of(seed, purpose, index));
    }

    @Override
    public void load(int draw) {
        loaded = draw;
        for (Group group : groups) {
            group.imputer().load(draw, variates);
        }
    }

    @Override
    public void impute(double logHazardRatio) {
        for (Group group : groups) {
            group.imputer().impute(group.hazard().factorIn(loaded, logHazardRatio), time, event, group.offset());
        }
    }

    @Override
    public double[] times() {
        return time;
    }

    @Override
    public boolean[] events() {
        return event;
    }

    private void observe(List<Patient> switchers) {
        for (int slot = 0; slot < time.length; slot++) {
            time[slot] = switchers.get(slot).time();
            event[slot] = switchers.get(slot).event();
        }
    }
}
