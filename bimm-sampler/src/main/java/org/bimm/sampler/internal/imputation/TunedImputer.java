package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.jspecify.annotations.Nullable;

/** The built-in rules: a {@link TimeMap}, with or without a {@link Completion}. It allocates nothing per draw. */
final class TunedImputer implements GroupImputer {
    private final double[][] source;
    private final double[][] switched;
    private final TimeMap map;
    private final @Nullable Completion completion;

    TunedImputer(UnswitchedHazard hazard, int[] places, boolean completes) {
        source = hazard.draws().hazard(hazard.source());
        switched = hazard.draws().hazard(Transition.DEATH_AFTER_SWITCH);
        ArmData data = hazard.data();
        map = new TimeMap(Arrays.stream(places).mapToObj(data.patients()::get).toList(), data.cuts());
        completion = completes ? new Completion(hazard.draws(), places) : null;
    }

    @Override
    public void load(int draw, Variates variates) {
        map.load(source, switched, draw);
        if (completion != null) {
            completion.load(draw, variates);
            completion.draw(variates);
        }
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        map.impute(factor, completion == null ? null : completion.extra(), time, offset);
        if (completion != null) {
            completion.censor(time, event, offset);
        }
    }
}
