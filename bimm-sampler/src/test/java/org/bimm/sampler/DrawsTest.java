package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;

class DrawsTest {
    private final Draws draws = Draws.of(2, Map.of("a", new double[] {1, 2, 3, 4}, "b", new double[] {5, 6, 7, 8}));

    @Test
    void chainsFollowOneAnother() {
        assertThat(draws.select(List.of("b")).byChain("b")).isDeepEqualTo(new double[][] {{5, 6}, {7, 8}});
        assertThat(draws.value("a", 2)).isEqualTo(3);
    }

    @Test
    void unevenOrUnknownVariablesAreRefused() {
        assertThatThrownBy(() -> Draws.of(2, Map.of("a", new double[3])))
                .hasMessageContaining("multiple of the 2 chains");
        assertThatThrownBy(() -> Draws.of(1, Map.of())).hasMessageContaining("no draws");
        assertThatThrownBy(() -> draws.values("c")).hasMessageContaining("no variable \"c\"");
    }

    @Test
    void aVariableIsAddedToACopy() {
        double[] values = {9, 10, 11, 12};
        Draws more = draws.with("c", values);
        values[2] = 0;

        assertThat(more.byChain("c")).isDeepEqualTo(new double[][] {{9, 10}, {11, 12}});
        assertThat(draws.names()).doesNotContain("c");
        assertThatThrownBy(() -> draws.with("c", new double[2])).hasMessageContaining("has 2 draws: give it 4");
    }
}
