package org.bimm.io.internal.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.estimate.internal.Interactions;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Remarks;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;

/** Leaves out the patients whom the user does not want analysed, and counts them. */
public final class AnalysisPopulation {
    private AnalysisPopulation() {}

    /** Keeps the rows in which each of these columns has its value. Messages call a row by this noun. */
    public static Table where(Table table, Map<String, String> conditions, String noun, Remarks remarks) {
        Table kept = table;
        for (Map.Entry<String, String> condition : conditions.entrySet()) {
            Table chosen = select(kept, condition, "`where`", noun);
            remarks.notes()
                    .add("Left out: " + Text.count(kept.rows() - chosen.rows(), noun) + " where "
                            + Text.quote(kept.require(condition.getKey(), "for `where`")
                                    .name()) + " is not " + Text.quote(condition.getValue()) + ".");
            kept = chosen;
        }
        return kept;
    }

    /** Returns the rows that meet one condition of this option, and refuses a condition that none meets. */
    public static Table select(Table table, Map.Entry<String, String> condition, String option, String noun) {
        Column column = table.require(condition.getKey(), "for " + option);
        int[] rows = rowsWith(column, condition.getValue());
        if (rows.length == 0) {
            throw new InvalidInputException(table.source() + " has no " + noun + " where " + Text.quote(column.name())
                    + " is " + Text.quote(condition.getValue()) + ": give " + option + " one of "
                    + Text.list(column.distinct()) + ".");
        }
        return table.select(rows);
    }

    /** Returns the rows in which a column has this value. */
    static int[] rowsWith(Column column, String value) {
        String wanted = ArmLabels.key(value);
        return IntStream.range(0, column.size())
                .filter(row -> ArmLabels.key(column.cell(row)).equals(wanted))
                .toArray();
    }

    /** Keeps the patients who have all these covariates. */
    public static Trial complete(Trial trial, List<String> names, Remarks remarks) {
        if (names.isEmpty()) {
            return trial;
        }
        BitSet lacking = new BitSet();
        for (String name : Interactions.columns(trial, names)) {
            Optional<Covariate> changing = trial.visits().covariate(name);
            boolean atBaseline = changing.isEmpty()
                    || trial.covariates().stream()
                            .anyMatch(covariate -> covariate.name().equalsIgnoreCase(name));
            for (int row = 0; row < trial.size(); row++) {
                if ((atBaseline && Double.isNaN(trial.covariate(name).value(row)))
                        || (changing.isPresent()
                                && Double.isNaN(changing.get()
                                        .value(trial.visits()
                                                .rowAt(trial.patient(row).id(), 0))))) {
                    lacking.set(row);
                }
            }
        }
        long controls = lacking.stream()
                .filter(row -> trial.patient(row).arm() == Arm.CONTROL)
                .count();
        remarks.noteLeftOut(
                "incomplete cases",
                lacking.cardinality(),
                "Left out for a missing covariate: " + Text.count(lacking.cardinality(), "patient") + " (" + controls
                        + " control, " + (lacking.cardinality() - controls) + " experimental).");
        int[] rows = IntStream.range(0, trial.size())
                .filter(row -> !lacking.get(row))
                .toArray();
        for (Arm arm : Arm.values()) {
            if (Arrays.stream(rows).noneMatch(row -> trial.patient(row).arm() == arm)) {
                throw new InvalidInputException("`complete-cases` leaves nobody in the " + arm.label()
                        + " arm, since each patient lacks a baseline value of one of " + Text.list(names)
                        + ": fill in the values, or leave that covariate out.");
            }
        }
        Trial kept = Trial.of(
                Arrays.stream(rows).mapToObj(trial::patient).toList(),
                trial.covariates().stream()
                        .map(covariate -> covariate.select(rows))
                        .toList());
        return trial.visits().covariates().isEmpty() ? kept : kept.withVisits(trial.visits());
    }
}
