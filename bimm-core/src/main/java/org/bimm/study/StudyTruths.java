package org.bimm.study;

import java.util.List;
import java.util.Optional;
import org.bimm.estimate.Settings;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.TrueCurves;
import org.bimm.simulate.Truth;

/** A study's true values, worked out once, and before the long run, since a scenario may turn out to have none. */
final class StudyTruths {
    private final List<Cell> cells;
    private final List<Scenario> scenarios;
    private final Truth[] intentionToTreat;
    private final Truth[] targets;
    private final TrueCurves[] curves;

    StudyTruths(Study study) {
        cells = study.cells();
        scenarios = study.scenarios();
        intentionToTreat = new Truth[cells.size()];
        targets = new Truth[scenarios.size()];
        curves = new TrueCurves[targets.length];
        Optional<Double> horizon = study.settings().find(Settings.HORIZON);
        study.settings().execution().run("True values", targets.length + cells.size(), () -> i -> {
            if (i < targets.length) {
                curves[i] = horizon.map(time -> TrueCurves.of(scenarios.get(i), time))
                        .orElse(TrueCurves.UNKNOWN);
                targets[i] = Truth.withoutSwitching(scenarios.get(i));
            } else {
                Cell cell = cells.get(i - targets.length);
                intentionToTreat[i - targets.length] = Truth.of(cell.scenario(), cell.pi2());
            }
        });
    }

    Truth target(Scenario scenario) {
        return targets[scenarios.indexOf(scenario)];
    }

    TrueCurves curves(Scenario scenario) {
        return curves[scenarios.indexOf(scenario)];
    }

    Truth intentionToTreat(Cell cell) {
        return cells.contains(cell) ? intentionToTreat[cells.indexOf(cell)] : Truth.of(cell.scenario(), cell.pi2());
    }
}
