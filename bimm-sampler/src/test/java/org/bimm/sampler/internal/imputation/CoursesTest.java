package org.bimm.sampler.internal.imputation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.sampler.internal.posterior.RiskPath;

class CoursesTest {
    @Property(seed = "1", tries = 100)
    void aCourseThatStopsWhenToldGivesTheDeathsOfTheWholePath(@ForAll long seed) {
        Random random = new Random(seed);
        PiecewiseHazard baseline =
                PiecewiseHazard.of(Cuts.of(1, 3), random.doubles(3, 0.1, 1).toArray());
        double least = 0.2 + random.nextDouble();
        Courses courses = new Courses(3);
        courses.clear(PiecewiseHazard.constant(9), 5);
        courses.addEnd(1);
        courses.clear(baseline, least);
        for (int patient = 0; patient < 3; patient++) {
            double outlives = 3 * random.nextDouble();
            RiskPath whole = new RiskPath();
            courses.begin(7, outlives);
            boolean needed = true;
            for (double from = random.nextDouble(); from < 10; from += random.nextDouble()) {
                double risk = Math.exp(random.nextGaussian());
                whole.add(from, risk);
                needed = needed && courses.take(from, risk);
            }
            for (double factor : new double[] {least, 1.1 * least, 5 * least}) {
                assertThat(courses.cover(factor)).isTrue();
                assertThat(courses.death(patient, factor))
                        .isCloseTo(7 + whole.reach(baseline, outlives / factor), within(1e-9))
                        .isEqualTo(courses.copy().death(patient, factor));
            }
        }
        assertThat(courses.cover(0.99 * least)).isFalse();
    }
}
