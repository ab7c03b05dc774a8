package org.bimm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutionTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void everyTaskRunsOnceAndProgressCountsThem(int threads) {
        int[] runs = new int[50];
        List<Integer> heard = new ArrayList<>();
        Execution.onThreads(threads)
                .withProgress((stage, done, total) -> heard.add(done))
                .run("", runs.length, () -> task -> runs[task]++);
        assertThat(runs).containsOnly(1);
        assertThat(heard).isEqualTo(IntStream.rangeClosed(1, 50).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void theFirstFailureIsTheOneReported(int threads) {
        assertThatThrownBy(() -> Execution.onThreads(threads).run("", 50, () -> task -> {
                    if (task >= 7) {
                        throw new IllegalStateException("task " + task);
                    }
                }))
                .hasMessage("task 7");
    }
}
