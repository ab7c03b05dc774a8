package org.bimm.hazard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.InvalidInputException;
import org.junit.jupiter.api.Test;

class PiecewiseHazardTest {
    private static final PiecewiseHazard WITH_GAP = PiecewiseHazard.of(Cuts.of(1, 3), 0.5, 0, 2);

    @Test
    void piecesAreClosedOnTheRight() {
        assertThat(DoubleStream.of(0, 1, 2.2 - 1.2, 1.001, 3, 99)
                        .map(WITH_GAP::hazard)
                        .toArray())
                .containsExactly(0.5, 0.5, 0.5, 0, 0, 2);
    }

    @Test
    void theInverseSkipsAFlatPieceAndIsInfiniteBeyondReach() {
        assertThat(WITH_GAP.cumulative(4)).isEqualTo(2.5);
        assertThat(DoubleStream.of(0, 0.5, 1.5).map(WITH_GAP::inverseCumulative).toArray())
                .containsExactly(0, 1, 3.5);
        assertThat(PiecewiseHazard.of(Cuts.of(1), 1, 0).inverseCumulative(2)).isInfinite();
    }

    @Property(seed = "1")
    void theInverseUndoesTheCumulativeHazard(@ForAll long seed) {
        Random random = new Random(seed);
        PiecewiseHazard hazard = PiecewiseHazard.of(
                Cuts.of(random.doubles(4, 0.01, 5).sorted().toArray()),
                random.doubles(5, 0.01, 3).toArray());
        double time = 8 * random.nextDouble();
        assertThat(hazard.inverseCumulative(hazard.cumulative(time))).isCloseTo(time, within(1e-11));
    }

    @Test
    void senselessValuesAreRefused() {
        assertThatThrownBy(() -> Cuts.of(2, 1)).hasMessageContaining("1 after 2");
        assertThatThrownBy(() -> Cuts.of(0)).isInstanceOf(InvalidInputException.class);
        assertThatThrownBy(() -> PiecewiseHazard.of(Cuts.of(1), 1)).hasMessageContaining("2 pieces");
        assertThatThrownBy(() -> PiecewiseHazard.constant(-1)).hasMessageContaining("-1");
    }
}
