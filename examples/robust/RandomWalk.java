import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler.NormalizedGaussian;
import org.bimm.model.*;
import org.bimm.sampler.*;

/** bimm-robust with a random walk on its log hazard: the first is Normal(centre, 1), and each step Normal(0, 0.3^2). */
public final class RandomWalk implements BimmMethod, LogHazardPrior {
    @Override
    public Pipeline pipeline() {
        return Pipeline.robust().named("robust-walk").withHazards(HazardModels.of("random-walk", this));
    }

    @Override
    public double logDensity(double[] logRate, double centre) {
        double squares = Math.pow(logRate[0] - centre, 2);
        for (int j = 1; j < logRate.length; j++) {
            squares += Math.pow((logRate[j] - logRate[j - 1]) / 0.3, 2);
        }
        return -squares / 2;
    }

    @Override
    public void draw(double[] logRate, double centre, UniformRandomProvider random) {
        NormalizedGaussian normal = NormalizedGaussian.of(random);
        logRate[0] = centre + normal.sample();
        for (int j = 1; j < logRate.length; j++) {
            logRate[j] = logRate[j - 1] + 0.3 * normal.sample();
        }
    }
}
