package org.bimm.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.bimm.estimate.Adjust;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** All that a trial shows directly of a scenario, and its TOML. The levels of the hazards of death are left open. */
final class DesignFit {
    final FollowUpFit followUp;
    final boolean hasSwitchers;

    private final SwitchingFit switching;
    private final int experimental;
    private final int control;
    private final double experimentalUptake;
    private final boolean switchesUnoffered;
    private final HazardsFit hazards;

    /** The control arm's hazards of death in the states where a switch acts. */
    private final Set<String> unswitched;

    private final Set<String> switched;

    DesignFit(Trial trial, Adjust adjust) {
        List<Patient> controls = patients(trial, Arm.CONTROL);
        control = controls.size();
        hasSwitchers = controls.stream().anyMatch(Patient::switched);
        experimental = trial.size() - control;
        followUp = FollowUpFit.of(trial.patients());
        switching = SwitchingFit.ofControl(controls, followUp);
        boolean both = adjust.covers(Arm.EXPERIMENTAL);
        experimentalUptake = both
                ? switching.inExperimentalArm(patients(trial, Arm.EXPERIMENTAL)).uptake()
                : 0;
        hazards = HazardsFit.of(trial.patients(), both, followUp);
        long early = controls.stream().filter(Patient::switchedEarly).count();
        switchesUnoffered = early > 0 && !switching.offer().isScheduled();
        boolean mostlyEarly = 2 * early > trial.summary(Arm.CONTROL).switches();
        unswitched = mostlyEarly ? Set.of("lambda1", "lambda2") : Set.of("lambda2");
        switched = mostlyEarly ? Set.of("lambda1_star", "lambda2_star") : Set.of("lambda2_star");
    }

    private static List<Patient> patients(Trial trial, Arm arm) {
        return trial.patients().stream().filter(patient -> patient.arm() == arm).toList();
    }

    /** Returns the scenario's keys, with the hazards of death multiplied by these factors: the experimental arm's, and the control arm's without and after a switch. */
    String toml(double inExperimentalArm, double withoutSwitch, double afterSwitch) {
        StringBuilder text = new StringBuilder("format_version = 1\n\n[trial]\n");
        text.append("experimental = " + experimental + "\ncontrol = " + control + "\n")
                .append(line("accrual", followUp.accrual()))
                .append(line("duration", followUp.duration()))
                .append(hazard(HazardsFit.DROPOUT, 1))
                .append("\n[hazards]\n");
        if (hazards.cuts.pieces() > 1) {
            text.append("cuts = " + list(hazards.cuts.inner(), 1) + "\n");
        }
        for (String key : hazards.rates().keySet()) {
            if (key.startsWith("experimental")) {
                text.append(hazard(key, key.equals("experimental_progression") ? 1 : inExperimentalArm));
            } else if (key.startsWith("lambda")) {
                text.append(hazard(
                        key, unswitched.contains(key) ? withoutSwitch : switched.contains(key) ? afterSwitch : 1));
            }
        }
        return text.append("\n[crossover]\nclock = \"" + (hazards.markov ? "markov" : "semi-markov") + "\"\n")
                .append("pi2 = [" + Text.brief(switching.uptake()) + "]\n")
                .append(line("delay", switching.delay()))
                .append(unlessZero("offer_time", switching.offer().time()))
                .append(unlessZero("offer_date", switching.offer().date()))
                .append(switchesUnoffered ? hazard(HazardsFit.EARLY_SWITCH, 1) : "")
                .append(unlessZero("experimental_pi2", experimentalUptake))
                .toString();
    }

    private String hazard(String key, double factor) {
        double[] rates = Objects.requireNonNull(hazards.rates().get(key));
        return Arrays.stream(rates).distinct().count() == 1
                ? line(key, factor * rates[0])
                : key + " = " + list(rates, factor) + "\n";
    }

    private static String line(String key, double value) {
        return key + " = " + Text.brief(value) + "\n";
    }

    private static String unlessZero(String key, double value) {
        return value == 0 ? "" : line(key, value);
    }

    private static String list(double[] values, double factor) {
        return Arrays.stream(values)
                .mapToObj(value -> Text.brief(factor * value))
                .collect(Collectors.joining(", ", "[", "]"));
    }
}
