package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.internal.Text;
import org.bimm.io.EvidenceReader;
import org.bimm.sampler.BimmSettings;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The hazard model of a real trial, and its chains. */
final class SamplerOptions {

    private final Choices given = new Choices();

    @Mixin
    private ModelOptions model = new ModelOptions();

    @Option(
            names = "--pieces",
            paramLabel = "N",
            description = "In place of --cuts, use this many pieces, with equal numbers of deaths after progression.")
    void pieces(Integer value) {
        given.put(BimmSettings.PIECES, value);
    }

    @Option(
            names = "--prior-shape",
            paramLabel = "A",
            description = "In place of --prior, use a prior of this shape that is centred on each hazard's crude rate.")
    void priorShape(Double value) {
        given.put(BimmSettings.PRIOR_SHAPE, value);
    }

    @Option(names = "--chains", paramLabel = "N", description = "Chains (default: 8).")
    void chains(Integer value) {
        given.put(BimmSettings.CHAINS, value);
    }

    @Option(names = "--draws", paramLabel = "N", description = "Draws kept per chain (default: 1500).")
    void draws(Integer value) {
        given.put(BimmSettings.DRAWS, value);
    }

    @Option(
            names = "--bridge-sd",
            paramLabel = "[ARM=]S|none",
            description =
                    "How far a switch's log effect may be from the overall one, in both arms or in control or experimental (bimm-robust; default: 0.5); repeatable.")
    private List<String> bridgeSds = new ArrayList<>();

    @Option(
            names = "--observed-confounders",
            description =
                    "Keep changing confounders as observed after a switch, in place of imputing them (bimm-robust).")
    void observedConfounders(boolean value) {
        given.put(BimmSettings.OBSERVED_CONFOUNDERS, value);
    }

    @Option(
            names = "--hidden-confounding",
            paramLabel = "R",
            description =
                    "Assume that patients who did not switch die at R times the rate that switchers would have (BIMM; default: 1).")
    void hiddenConfounding(Double value) {
        given.put(BimmSettings.HIDDEN_CONFOUNDING, value);
    }

    @Option(
            names = "--external",
            paramLabel = "FILE",
            description = "A cohort's survival after progression without the drug: time and event (BIMM).")
    private @Nullable Path external;

    @Option(
            names = "--external-where",
            paramLabel = "COLUMN=VALUE",
            description = "Use only these rows of the cohort, such as arm=0; repeatable.")
    private List<String> externalWhere = new ArrayList<>();

    @Option(
            names = "--borrow",
            paramLabel = "A",
            description =
                    "The cohort's weight, from 0 to 1 (default: learnt from its agreement with the patients who did not switch).")
    void borrow(Double value) {
        given.put(BimmSettings.BORROW, value);
    }

    Catalogue catalogue() {
        return model.catalogue();
    }

    Choices addTo(Choices choices, Catalogue catalogue) {
        if (external == null && !externalWhere.isEmpty()) {
            throw new InvalidInputException(
                    "--external-where chooses rows of --external, which is not given: give both, and in a --variant give both inside it.");
        }
        List<String> ofArms =
                bridgeSds.stream().filter(text -> text.contains("=")).toList();
        List<String> plain =
                bridgeSds.stream().filter(text -> !text.contains("=")).toList();
        return model.addTo(choices, catalogue)
                .put(
                        BimmSettings.BRIDGE_SD,
                        plain.isEmpty() ? null : String.join(" and ", plain),
                        text -> Values.numberOrNone("--bridge-sd", text))
                .put(BimmSettings.ARM_BRIDGE_SDS, ofArms.isEmpty() ? null : ofArms, SamplerOptions::byArm)
                .put(BimmSettings.EXTERNAL, external, file -> {
                    EvidenceReader reader = new EvidenceReader();
                    Cohort cohort = reader.cohort(
                            file, Pairs.of("--external-where", externalWhere, "COLUMN=VALUE, such as arm=0"));
                    choices.files().addAll(reader.files());
                    return cohort;
                })
                .putAll(given);
    }

    private static Map<Arm, Double> byArm(List<String> texts) {
        Map<Arm, Double> sds = new EnumMap<>(Arm.class);
        Pairs.of("--bridge-sd", texts, "ARM=S, such as experimental=none")
                .forEach((name, value) -> sds.put(
                        Arrays.stream(Arm.values())
                                .filter(arm -> arm.label().equals(name))
                                .findFirst()
                                .orElseThrow(() -> new InvalidInputException(
                                        "--bridge-sd is for " + Text.quote(name) + ": name control or experimental.")),
                        Values.numberOrNone("--bridge-sd", value)));
        return Map.copyOf(sds);
    }
}
