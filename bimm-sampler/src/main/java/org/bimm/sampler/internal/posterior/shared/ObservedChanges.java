package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.bimm.internal.Times;

/** A confounder that has no model. On a drawn course it changes as the patient's own did. */
final class ObservedChanges implements ConfounderProcess.Dynamics {
    private final RiskRows rows;
    private final RiskRows.Confounder confounder;

    /** By patient, the rows at whose start it changes. */
    private final Map<Integer, List<Integer>> changes;

    private int foreseen;

    ObservedChanges(RiskRows rows, RiskRows.Confounder confounder) {
        this.rows = rows;
        this.confounder = confounder;
        changes = Arrays.stream(rows.changesOf(confounder.first(), confounder.columns()))
                .boxed()
                .collect(Collectors.groupingBy(row -> rows.patient[row]));
    }

    @Override
    public double nextChange(ConfounderProcess.Course course) {
        for (int row : changes.getOrDefault(course.patient, List.of())) {
            if (Times.before(course.time, rows.start[row])) {
                foreseen = row;
                return rows.start[row];
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void change(ConfounderProcess.Course course) {
        for (int j = confounder.first(); j < confounder.first() + confounder.columns(); j++) {
            course.now[j] = rows.columns.get(j)[foreseen];
        }
    }
}
