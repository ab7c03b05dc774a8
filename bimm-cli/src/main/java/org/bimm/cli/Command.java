package org.bimm.cli;

import java.util.List;

/** One of the commands: its flags, its help and its work. */
abstract class Command extends Options {
    static final int DONE = 0;
    static final int FAULT = 1;
    static final int BAD_INPUT = 2;
    static final int NOT_ESTIMABLE = 3;

    static final List<String> NAMES = List.of(
            "analyze", "diagnose", "scenarios", "simulate", "study", "sensitivity", "sbc", "bench", "completion");

    /** The paragraphs above the flags in the help. The first is also shown in the list of commands. */
    final List<String> description;

    final List<String> examples;

    Command(List<String> description, List<String> examples) {
        this.description = description;
        this.examples = examples;
    }

    /** Makes one of {@link #NAMES}, and loads none of the others. */
    static Command named(String name) {
        return switch (name) {
            case "analyze" -> new AnalyzeCommand();
            case "diagnose" -> new DiagnoseCommand();
            case "scenarios" -> new ScenariosCommand();
            case "simulate" -> new SimulateCommand();
            case "study" -> new StudyCommand();
            case "sensitivity" -> new SensitivityCommand();
            case "sbc" -> new SbcCommand();
            case "bench" -> new BenchCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** Does the work, once the flags have their values, and returns the exit code. */
    abstract int run(Terminal terminal);
}
