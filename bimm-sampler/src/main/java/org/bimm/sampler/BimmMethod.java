package org.bimm.sampler;

import java.util.Map;
import java.util.Set;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.trial.Trial;

/**
 * An {@link Estimator} that is a {@link Pipeline}. A plug-in implements {@link #pipeline} alone, and then runs in every command:
 *
 * <pre>{@code
 * public final class Mine implements BimmMethod {
 *     public Pipeline pipeline() {
 *         return Pipeline.robust().named("mine").withBridge(Bridge.scaled(z -> -Math.abs(z)));
 *     }
 * }
 * }</pre>
 */
public interface BimmMethod extends Estimator {
    /** Returns the stages. It is called often, and must describe the same method each time. */
    Pipeline pipeline();

    @Override
    default String name() {
        return pipeline().name();
    }

    @Override
    default MethodInfo info() {
        return pipeline().info();
    }

    @Override
    default Standing standing() {
        return pipeline().standing();
    }

    @Override
    default Set<Setting<?>> settings() {
        return pipeline().settings();
    }

    @Override
    default Map<Setting<?>, String> refusals(Settings settings) {
        return pipeline().refusals(settings);
    }

    @Override
    default Settings applied(Settings settings) {
        return pipeline().applied(settings);
    }

    @Override
    default Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        return pipeline().compute(trial, settings, result);
    }
}
