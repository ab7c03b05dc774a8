import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;

/** A hierarchical model: the pieces of a hazard are Gamma(4, b), and share a rate b ~ Gamma(3, mean / 2). */
public final class SharedPrior implements HazardModel {
    @Override
    public String name() {
        return "shared-prior";
    }

    @Override
    public List<String> parameters(int pieces) {
        return List.of("rate1", "rate3", "rate2", "rate2_star");
    }

    @Override
    public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
        GammaVariates gamma = new GammaVariates(random);
        int pieces = prior.pieces();
        return new Kernel() {
            @Override
            public void init(double[] state) {
                for (Transition hazard : Transition.values()) {
                    double rate = gamma.next(3, prior.get(hazard).mean() / 2);
                    for (int j = 0; j < pieces; j++) {
                        state[hazard.index(j, pieces)] = gamma.next(4, rate);
                    }
                    state[4 * pieces + hazard.index(0, 1)] = rate;
                }
            }

            /** The density of the logs of the pieces and of their shared rate, for power scaling. */
            @Override
            public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
                return Optional.of(state -> {
                    double rate = state[4 * pieces + hazard.index(0, 1)];
                    double sum = 3 * Math.log(rate) - prior.get(hazard).mean() / 2 * rate;
                    for (int j = 0; j < pieces; j++) {
                        double scaled = rate * state[hazard.index(j, pieces)];
                        sum += 4 * Math.log(scaled) - scaled;
                    }
                    return sum;
                });
            }

            @Override
            public void step(double[] state, SufficientStatistics data) {
                for (Transition hazard : Transition.values()) {
                    int rate = 4 * pieces + hazard.index(0, 1);
                    double sum = 0;
                    for (int j = 0; j < pieces; j++) {
                        int at = hazard.index(j, pieces);
                        state[at] =
                                gamma.next(4 + data.weightedEvents(hazard, j), state[rate] + data.exposure(hazard, j));
                        sum += state[at];
                    }
                    state[rate] = gamma.next(3 + 4 * pieces, prior.get(hazard).mean() / 2 + sum);
                }
            }
        };
    }
}
