package org.bimm.sampler.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Trial;

/**
 * The model that was fitted. Two summaries are equal if they describe the same model of the same data.
 *
 * @param name its name
 * @param arms each adjusted arm's part, control first
 */
public record ModelSummary(String name, List<OfArm> arms) implements Output {
    /**
     * One arm's part.
     *
     * @param pi2 the share of its progressors who switched
     * @param cuts the inner cuts
     * @param prior the priors that were used
     * @param statistics the events and exposure of each hazard, as plain values
     */
    public record OfArm(double pi2, List<Double> cuts, PriorRecord prior, Map<String, Object> statistics) {
        private Map<String, Object> details() {
            return Maps.ordered(
                    "pi2",
                    pi2,
                    "cuts",
                    cuts,
                    "prior",
                    prior.plain(),
                    "prior_source",
                    prior.source(),
                    "sufficient_statistics",
                    statistics);
        }
    }

    public static ModelSummary of(List<ArmModel> models, Trial trial) {
        return new ModelSummary(
                models.get(0).name(),
                models.stream().map(model -> ofArm(model, trial)).toList());
    }

    @Override
    public Map<String, Object> details() {
        Map<String, Object> details = Maps.ordered("model", name);
        details.putAll(arms.get(0).details());
        if (arms.size() > 1) {
            details.put("experimental", arms.get(1).details());
        }
        return details;
    }

    private static OfArm ofArm(ArmModel model, Trial trial) {
        ArmData data = model.data();
        Map<String, Object> statistics = new LinkedHashMap<>();
        for (Transition transition : Transition.values()) {
            List<Integer> events = new ArrayList<>();
            List<Double> exposure = new ArrayList<>();
            for (int j = 0; j < data.pieces(); j++) {
                events.add(data.events(transition, j));
                exposure.add(data.exposure(transition, j));
            }
            statistics.put(transition.symbol(), Maps.ordered("events", events, "exposure", exposure));
        }
        return new OfArm(
                trial.summary(data.arm()).pi2(),
                Arrays.stream(data.cuts().inner()).boxed().toList(),
                PriorRecord.of(model),
                statistics);
    }
}
