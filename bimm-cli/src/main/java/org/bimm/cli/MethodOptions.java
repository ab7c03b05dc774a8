package org.bimm.cli;

import java.util.List;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Estimator;

/** Which methods to run, and all their settings. */
final class MethodOptions extends Options {
    private final Flag<String> names = option(
                    1,
                    "--methods",
                    "NAME",
                    String.class,
                    "From itt, cas, eas, ttdv, rpsft, ipe, tsaft, ipcw, ipcw-paper, bimm, bimm-calibrated (default: all but ipe and ipcw-paper).")
            .commaSeparated();
    private final OutcomeOptions outcome = include(new OutcomeOptions());
    private final SamplerOptions sampler = include(new SamplerOptions());
    private final BaselineOptions baselines = include(new BaselineOptions());

    Catalogue catalogue() {
        return sampler.catalogue();
    }

    List<Estimator> methods(Catalogue catalogue) {
        List<String> chosen = names.list();
        return chosen == null ? catalogue.defaultMethods() : catalogue.methods(chosen);
    }

    Choices choices(Catalogue catalogue) {
        return baselines.addTo(sampler.addTo(outcome.addTo(new Choices()), catalogue));
    }
}
