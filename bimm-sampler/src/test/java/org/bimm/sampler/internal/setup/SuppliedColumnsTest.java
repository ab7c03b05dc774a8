package org.bimm.sampler.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;

class SuppliedColumnsTest {
    /** Each column holds its place among these names, from 1. */
    private static SuppliedColumns named(String... names) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : names) {
            columns.put(name, new double[] {columns.size() + 1});
        }
        return new SuppliedColumns(Draws.of(1, columns));
    }

    @Test
    void piecesAreFoundInOrderInEveryProgramsSpelling() {
        for (String form : List.of("%s[%d]", "%s.%d.", "%s.%d", "%s__%d", "%s_%d")) {
            for (int first = 0; first <= 1; first++) {
                SuppliedColumns columns = named(
                        form.formatted("lambda2", first + 1),
                        form.formatted("lambda2_star", first),
                        form.formatted("lambda2", first),
                        form.formatted("lambda2_star", first + 1));
                assertThat(columns.hazard("lambda2", 2)).isDeepEqualTo(new double[][] {{3}, {1}});
                assertThat(columns.hazard("lambda2_star", 2)).isDeepEqualTo(new double[][] {{2}, {4}});
            }
        }
    }

    @Test
    void aMissingPieceIsNamedAsSuch() {
        assertThatThrownBy(() -> named("lambda2[1]", "lambda2[3]").hazard("lambda2", 2))
                .hasMessageContaining("skips some pieces of lambda2");
        assertThatThrownBy(() -> named("lambda2[2]", "lambda2[3]").hazard("lambda2", 2))
                .hasMessageContaining("skips some pieces of lambda2");
        assertThatThrownBy(() -> named("rate[1]").hazard("lambda2", 1)).hasMessageContaining("It has rate[1]");
    }
}
