package org.bimm.sampler.internal.imputation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;

class RisingTimesTest {
    @Property(seed = "1", tries = 100)
    void givesTheHazardsOwnValuesAlongEachCourse(@ForAll long seed) {
        Random random = new Random(seed);
        PiecewiseHazard hazard = PiecewiseHazard.of(
                Cuts.of(1, 1.5, 3),
                random.doubles(4).map(rate -> rate < 0.2 ? 0 : rate).toArray());
        RisingTimes along = new RisingTimes(hazard);
        for (int course = 0; course < 3; course++) {
            along.restart();
            DoubleStream.concat(random.doubles(5, -1, 6), DoubleStream.of(0, 3, 3, Double.POSITIVE_INFINITY))
                    .sorted()
                    .forEach(time -> assertThat(along.at(time)).isEqualTo(hazard.cumulative(time)));
        }
    }
}
