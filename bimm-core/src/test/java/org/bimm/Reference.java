package org.bimm;

import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.bimm.io.TrialReader;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** The reference trials, and small trials made by hand. */
public final class Reference {
    public static final Path FOLDER = Path.of("src/test/resources/reference");

    private Reference() {}

    public static Trial trial(String name) {
        return TrialReader.read(FOLDER.resolve("trials/" + name + ".csv"));
    }

    public static Trial changed(Trial trial, UnaryOperator<Patient> change) {
        return Trial.of(trial.patients().stream().map(change).toList(), trial.covariates());
    }

    public static double[] column(Trial trial, ToDoubleFunction<Patient> value) {
        return trial.patients().stream().mapToDouble(value).toArray();
    }

    public static boolean[] flags(Trial trial, Predicate<Patient> test) {
        boolean[] flags = new boolean[trial.size()];
        for (int row = 0; row < flags.length; row++) {
            flags[row] = test.test(trial.patient(row));
        }
        return flags;
    }

    /** Returns f(1) to f(400), as R's {@code i <- 1:400} would. */
    public static double[] byRow(IntToDoubleFunction f) {
        return IntStream.rangeClosed(1, 400).mapToDouble(f).toArray();
    }
}
