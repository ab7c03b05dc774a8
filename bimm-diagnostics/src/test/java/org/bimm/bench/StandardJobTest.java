package org.bimm.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.bimm.Execution;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.Sensitivity;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.Estimate;
import org.bimm.reconstruct.Reconstruction;
import org.bimm.study.StudyResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StandardJobTest {
    /** A job that ended early, without an answer, would look fast. */
    @ParameterizedTest
    @EnumSource(StandardJob.class)
    void everyJobReachesItsAnswerOnTheSmallestTrial(StandardJob job) {
        Object result = job.prepare(100, Execution.parallel()).get();

        switch (job) {
            case SENSITIVITY ->
                assertThat((List<?>) result)
                        .hasSize(3)
                        .allMatch(each -> ((Sensitivity) each)
                                .variations().stream()
                                        .allMatch(row -> row.result().isEstimable()));
            case REPORT -> assertThat(((Analysis) result).isComplete()).isTrue();
            case RECONSTRUCT ->
                assertThat(((Reconstruction) result).cohort().size()).isEqualTo(100);
            case LOO -> assertThat(((Loo) result).elpd()).isNegative();
            case TRIALS ->
                assertThat(((StudyResult) result).performance().get(0).failed()).isZero();
            default -> assertThat(((Estimate) result).standardError()).isPositive();
        }
    }

    @Test
    void jobsAreNamedSinglyOrAllAtOnce() {
        assertThat(StandardJob.named(List.of("loo", "robust", "loo")))
                .containsExactly(StandardJob.ROBUST, StandardJob.LOO);
        assertThat(StandardJob.named(List.of("all"))).containsExactly(StandardJob.values());
    }
}
