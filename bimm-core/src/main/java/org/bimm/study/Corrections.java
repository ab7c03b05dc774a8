package org.bimm.study;

import java.util.List;
import java.util.stream.Stream;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Variant;

/**
 * Which results an earlier release got wrong, so that a study that it began does not mix them with right ones. Each method
 * says whether one release's corrections may change an estimate, interval or p-value of a study begun with this version.
 */
final class Corrections {
    private Corrections() {}

    /** Those of release 0.2.0. */
    static boolean ofSecondRelease(String version, Estimator method, Settings settings) {
        if (!version.equals("0.1.0")) {
            return false;
        }
        Settings applied = method.applied(settings);
        Estimator original = original(method);
        return applied.find(Settings.BOOTSTRAP).orElse(method.defaultResamples(applied)) > 0
                || List.of(Baselines.ipcw(), Baselines.tsaft(), Baselines.ipe()).contains(original)
                || (original.equals(Baselines.ipcwPaper())
                        && !applied.get(Settings.STRATA).isEmpty());
    }

    /** Those of release 0.3.0, which codes interactions as R's {@code model.matrix} does. */
    static boolean ofThirdRelease(String version, Estimator method, Settings settings) {
        Settings applied = method.applied(settings);
        return List.of("0.1.0", "0.2.0").contains(version)
                && Stream.concat(
                                applied.get(Settings.COVARIATES).stream(),
                                method.settings().contains(Settings.SWITCH_COVARIATES)
                                        ? applied.get(Settings.SWITCH_COVARIATES).stream()
                                        : Stream.empty())
                        .anyMatch(term -> term.contains(":") || term.contains("*"));
    }

    private static Estimator original(Estimator method) {
        return method instanceof Variant variant ? original(variant.method()) : method;
    }
}
