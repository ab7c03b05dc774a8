package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.bimm.check.Calibration;
import org.bimm.check.Calibration.Ranks;
import org.bimm.check.Calibration.Shape;
import org.bimm.internal.Text;

/** A calibration's conclusion in words: what failed and how, what is in doubt, and what could have been missed. */
final class CalibrationVerdict {
    private CalibrationVerdict() {}

    static String of(Calibration calibration, Calibration.Detectable detectable) {
        List<Ranks> failed = calibration.variables().stream()
                .filter(ranks -> !ranks.passed())
                .toList();
        Calibration.Tally tally = calibration.tally();
        List<String> sentences = new ArrayList<>();
        if (!failed.isEmpty()) {
            sentences.add("Failed for " + failed.size() + " of "
                    + Text.count(calibration.variables().size(), "variable") + ".");
            sentences.addAll(faults(calibration, failed));
            if (failed.stream()
                    .allMatch(ranks ->
                            ranks.pValue() * calibration.variables().size() > Calibration.FALSE_ALARM_RATE / 10)) {
                sentences.add("It fails only just, so first repeat the run with another seed.");
            }
            sentences.add(
                    calibration.isImported()
                            ? "Check that the sampler has the prior that the truths were drawn from, that it fitted the data of the same number, and that its warm-up is left out."
                            : "Check that the kernel's init draws from the prior that its step assumes, and that step uses the data it is given. For a log density, check that it and its draw are of one distribution.");
        } else if (calibration.passed()) {
            sentences.add("Passed: no variable's ranks stray further than chance allows.");
        }
        if (!tally.unranked().isEmpty()) {
            sentences.add("Incomplete: " + (tally.simulations() - tally.ranked()) + " of " + tally.simulations()
                    + " simulations could not be ranked, and they may be the ones that the sampler gets wrong."
                    + (failed.isEmpty() ? " The others show no fault." : ""));
        }
        if (!tally.absent().isEmpty()) {
            sentences.add("This says nothing of the "
                    + Text.count(tally.absent().size(), "variable") + " that the draws do not have.");
        }
        if (failed.isEmpty()) {
            sentences.addAll(doubts(calibration));
        }
        sentences.add("A right sampler fails at most " + Text.percent(Calibration.FALSE_ALARM_RATE)
                + " of the time, over all variables together.");
        sentences.add(reach(detectable));
        return String.join(" ", sentences);
    }

    static String words(Shape shape) {
        return shape.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static List<String> faults(Calibration calibration, List<Ranks> failed) {
        List<String> sentences = new ArrayList<>();
        List<Ranks> parameters = failed.stream()
                .filter(ranks -> !ranks.name().endsWith("log_likelihood"))
                .toList();
        for (Shape shape : Shape.values()) {
            List<Ranks> own = (parameters.isEmpty() ? failed : parameters)
                    .stream().filter(ranks -> calibration.shape(ranks) == shape).toList();
            if (!own.isEmpty()) {
                sentences.add(
                        "The draws are " + (shape == Shape.IRREGULAR ? "of the wrong shape" : words(shape)) + " for "
                                + Text.list(own.stream().map(Ranks::name).toList())
                                + ": their 50% and 90% intervals held the truth "
                                + coverage(own, 0.5) + " and " + coverage(own, 0.9) + " of the time.");
            }
        }
        if (parameters.isEmpty()) {
            sentences.add(
                    "Each parameter passes alone, so the sampler may ignore some of the data, or miss how the parameters depend on each other.");
        }
        return sentences;
    }

    private static String coverage(List<Ranks> some, double level) {
        return Text.percent(some.stream()
                .mapToDouble(ranks -> ranks.coverage(level))
                .average()
                .orElseThrow());
    }

    private static List<String> doubts(Calibration calibration) {
        List<String> doubtful = calibration.variables().stream()
                .filter(ranks -> calibration.shape(ranks) != Shape.UNIFORM)
                .map(ranks ->
                        ranks.name() + " (p = " + Text.pValue(ranks.pValue()).replace("<", "under ") + ")")
                .toList();
        return doubtful.isEmpty()
                ? List.of()
                : List.of("Taken alone, " + Text.list(doubtful) + " would fail, but among "
                        + calibration.variables().size()
                        + " variables that can be chance: more simulations with another seed would tell.");
    }

    private static String reach(Calibration.Detectable detectable) {
        List<String> faults = new ArrayList<>();
        if (!Double.isNaN(detectable.shift())) {
            faults.add("a mean that is off by " + Text.fixed(detectable.shift(), 2) + " posterior SDs");
        }
        List<String> ratios = Stream.of(detectable.narrow(), detectable.wide())
                .filter(ratio -> !Double.isNaN(ratio))
                .map(ratio -> Text.fixed(ratio, 2))
                .toList();
        if (!ratios.isEmpty()) {
            faults.add("an SD that is " + String.join(" or ", ratios) + " times the right one");
        }
        return faults.isEmpty()
                ? "A run of this size could miss even a gross fault."
                : "A run of this size has an " + Text.fixed(100 * Calibration.Detectable.POWER, 0)
                        + "% chance of catching " + String.join(", or ", faults)
                        + ". Smaller faults could well be missed.";
    }
}
