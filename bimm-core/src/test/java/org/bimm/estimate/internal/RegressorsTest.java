package org.bimm.estimate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

class RegressorsTest {
    @Property(seed = "1", tries = 50)
    void aConfounderIsReadFromTheLatestVisitInWhateverOrderTheRowsCome(@ForAll long seed) {
        double[] never = {Double.NaN, Double.NaN};
        Visits visits = Visits.of(
                List.of("1", "2", "1", "1", "2"),
                new double[] {2, 0, 0, 1, 3},
                List.of(Covariate.numeric("x", new double[] {0, 1, 2, 3, 4})));
        Trial trial = Trial.of(new int[] {0, 1}, new double[] {5, 5}, new int[] {1, 1}, never, never)
                .withVisits(visits);
        Random random = new Random(seed);
        int[] rows = random.ints(40, 0, 2).toArray();
        double[] times = random.ints(40, 0, 9).mapToDouble(k -> k / 2.0).toArray();
        assertThat(Regressors.designAt(trial, List.of("x"), rows, i -> times[i], "the model", warning -> {})
                        .column(0))
                .containsExactly(IntStream.range(0, rows.length)
                        .mapToDouble(i -> visits.rowAt(trial.patient(rows[i]).id(), times[i]))
                        .toArray());
    }
}
