package org.bimm.report;

import java.util.List;
import java.util.Map;
import org.bimm.analysis.internal.CrossValidation;
import org.bimm.diagnostics.Loo;

/** The cross-validation of some draws' log-likelihoods. */
record LooSection(Loo loo) implements DrawsSection {
    @Override
    public Map<String, Object> json() {
        return Map.of("loo", loo.summary());
    }

    @Override
    public void write(Page page) {
        page.lines(new CrossValidation(loo).findings());
    }

    @Override
    public void write(Html page) {
        page.heading("Cross-validation").list(new CrossValidation(loo).findings());
    }

    @Override
    public List<String> warnings() {
        return loo.warnings();
    }
}
