package org.bimm.io;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.internal.Reasons;
import org.bimm.internal.Text;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Remarks.Finding;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;

/**
 * Remembers which of a file's many trials had each kind of finding, and how each was read. It keeps a few bits per trial, and
 * its report does not depend on the order in which they came. Any thread may use it.
 */
final class ReadingTally {
    private final BitSet seen = new BitSet();
    private final Map<String, BitSet> byKind = new TreeMap<>();

    /** For each thing that all trials should have in common, the trials by the way it was read. */
    private final Map<String, Map<String, BitSet>> readings = new TreeMap<>();

    /** What some trials have in common: a kind of finding, or a way of reading. */
    private record Group(String name, List<Integer> replicates) {
        int first() {
            return replicates.get(0);
        }
    }

    synchronized boolean has(int replicate) {
        return seen.get(replicate);
    }

    synchronized void add(int replicate, List<Finding> findings) {
        seen.set(replicate);
        findings.forEach(finding -> mark(byKind, finding.kind(), replicate));
    }

    synchronized void add(int replicate, LoadedTrial input) {
        add(replicate, input.findings());
        for (Arm arm : Arm.values()) {
            read("The " + arm.label() + " arm", Text.quote(ArmLabels.key(input.label(arm))), replicate);
        }
        addTypes(input.trial().covariates(), "Column ", replicate);
        addTypes(input.trial().visits().covariates(), "The visits' column ", replicate);
    }

    private void addTypes(List<Covariate> covariates, String noun, int replicate) {
        for (Covariate covariate : covariates) {
            // A column without any value has no type.
            if (IntStream.range(0, covariate.size()).anyMatch(row -> !Double.isNaN(covariate.value(row)))) {
                read(noun + Text.quote(covariate.name()), covariate.isNumeric() ? "numbers" : "categories", replicate);
            }
        }
    }

    private void read(String subject, String way, int replicate) {
        mark(readings.computeIfAbsent(subject, unused -> new TreeMap<>()), way, replicate);
    }

    private static void mark(Map<String, BitSet> groups, String name, int replicate) {
        groups.computeIfAbsent(name, unused -> new BitSet()).set(replicate);
    }

    /** Returns the warnings about the trials up to this number. The function reads a trial's findings again, for their text. */
    synchronized List<String> warnings(int count, IntFunction<List<Finding>> findingsOf) {
        List<String> warnings = new ArrayList<>();
        for (Group kind : groups(byKind, count, Comparator.comparingInt(Group::first))) {
            List<Integer> others = kind.replicates.subList(1, kind.replicates.size());
            String text = findingsOf.apply(kind.first()).stream()
                    .filter(finding -> finding.kind().equals(kind.name))
                    .map(Finding::text)
                    .collect(Collectors.joining(" "));
            String more = others.isEmpty()
                    ? ""
                    : " This also happens in " + Text.count(others.size(), "other replicate") + " (" + list(others)
                            + "). For the details of one, give `replay` its number.";
            warnings.addAll(Reasons.inReplicate(kind.first(), List.of(text + more)));
        }
        readings.forEach((subject, byWay) -> {
            List<Group> ways = groups(byWay, count, Comparator.comparingInt(way -> -way.replicates.size()));
            if (ways.size() > 1) {
                warnings.add(difference(subject, ways));
            }
        });
        return warnings;
    }

    /** The commonest way comes first, and the trials that depart from it are named. */
    private static String difference(String subject, List<Group> ways) {
        return subject + " is read as " + ways.get(0).name + " in "
                + Text.count(ways.get(0).replicates.size(), "replicate") + ", but "
                + Text.list(ways.stream()
                        .skip(1)
                        .map(way -> "as " + way.name + " in "
                                + (way.replicates.size() == 1 ? "replicate " : "replicates ") + list(way.replicates))
                        .toList())
                + ". Each trial is read by itself, so check that the file writes this alike in all of them.";
    }

    private static List<Group> groups(Map<String, BitSet> all, int count, Comparator<Group> order) {
        return all.entrySet().stream()
                .map(entry -> new Group(
                        entry.getKey(),
                        entry.getValue().get(0, count + 1).stream().boxed().toList()))
                .filter(group -> !group.replicates.isEmpty())
                .sorted(order)
                .toList();
    }

    private static String list(List<Integer> replicates) {
        return Text.list(replicates.stream().map(String::valueOf).toList());
    }
}
