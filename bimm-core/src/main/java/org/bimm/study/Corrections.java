package org.bimm.study;

import java.util.List;
import java.util.stream.Stream;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.estimate.Variant;
import org.bimm.simulate.Scenario;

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

    /**
     * Those of release 0.3.0. It codes interactions as R's {@code model.matrix} does. It also applies two settings that were ignored:
     * {@code model} to the recommended method, and {@code hidden-confounding} to plug-ins that are built with {@code Stages}. And
     * the recommended method now imputes the paths of its confounders, and maps what follows a switch before progression.
     */
    static boolean ofThirdRelease(String version, Estimator method, Settings settings, List<Scenario> scenarios) {
        if (!isBeforeThirdRelease(version)) {
            return false;
        }
        Settings applied = method.applied(settings);
        Stream<String> terms = Stream.concat(
                applied.get(Settings.COVARIATES).stream(),
                method.settings().contains(Settings.SWITCH_COVARIATES)
                        ? applied.get(Settings.SWITCH_COVARIATES).stream()
                        : Stream.empty());
        List<String> given = applied.given().stream()
                .filter(method.settings()::contains)
                .map(Setting::name)
                .toList();
        return terms.anyMatch(term -> term.contains(":") || term.contains("*"))
                || (method.standing() == Standing.RECOMMENDED
                        && (given.contains("model")
                                || scenarios.stream().anyMatch(Scenario::switchesOtherwise)
                                || !applied.get(Settings.SWITCH_COVARIATES).isEmpty()))
                || (Plugins.isPlugin(original(method).getClass()) && given.contains("hidden-confounding"));
    }

    static boolean isBeforeThirdRelease(String version) {
        return List.of("0.1.0", "0.2.0").contains(version);
    }

    private static Estimator original(Estimator method) {
        return method instanceof Variant variant ? original(variant.method()) : method;
    }
}
