package org.bimm.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.Reference;
import org.bimm.estimate.AdjustedData;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class KaplanMeierTest {
    /** R: {@code summary(survfit(Surv(time, event) ~ 1, control), times = c(1, 3), rmean = 4)}. */
    @Test
    void tiedDataMatchR() {
        KaplanMeier curve =
                KaplanMeier.of(AdjustedData.observed(Reference.trial("tied")).survivalData(Arm.CONTROL));
        assertThat(new double[] {
                    curve.survival(1),
                    curve.survival(3),
                    Math.sqrt(curve.variance(3)),
                    curve.median(),
                    curve.restrictedMean(4),
                    Math.sqrt(curve.restrictedMeanVariance(4))
                })
                .containsExactly(
                        new double[] {0.792713980245, 0.490364245365, 0.0360162102556, 3, 2.621749704691, 0.098683600932
                        },
                        within(1e-10));
    }

    @Test
    void theMedianIsMidwayAlongAStretchAtOneHalfAndUndefinedIfNeverReached() {
        double[] time = {1, 2, 5, 9};
        assertThat(KaplanMeier.of(SurvivalData.of(time, new boolean[] {true, true, true, true}))
                        .median())
                .isEqualTo(3.5);
        assertThat(KaplanMeier.of(SurvivalData.of(time, new boolean[] {true, false, false, false}))
                        .median())
                .isNaN();
    }

    /** Two of weight 3 are at risk at time 1; the third enters at 1, so weight 2 of 4 dies at time 2. */
    @Test
    void weightsAndLateEntryCount() {
        KaplanMeier curve = KaplanMeier.of(SurvivalData.of(new double[] {1, 2, 3}, new boolean[] {true, true, false})
                .withStart(new double[] {0, 0, 1})
                .withWeights(new double[] {1, 2, 2}));
        assertThat(curve.survival(2)).isCloseTo(2.0 / 3 * 2 / 4, within(1e-15));
    }

    /** Start times before 0 change nothing, but take the general way of counting those at risk. */
    @Property(seed = "1", tries = 200)
    void rowsWithoutStartTimesGiveTheCurveOfTheGeneralCount(@ForAll long seed, @ForAll boolean tied) {
        Random random = new Random(seed);
        int n = random.nextInt(40);
        double[] time = random.doubles(n)
                .map(u -> tied ? Math.floor(6 * u) * (1 + 1e-9 * random.nextInt(3)) : u)
                .toArray();
        boolean[] event = new boolean[n];
        IntStream.range(0, n).forEach(i -> event[i] = random.nextInt(3) > 0);
        SurvivalData rows = SurvivalData.of(time, event)
                .withWeights(random.doubles(n, 0.1, 3).toArray());
        KaplanMeier curve = KaplanMeier.of(rows);
        KaplanMeier general =
                KaplanMeier.of(rows.withStart(random.doubles(n, -2, -1).toArray()));
        assertThat(curve.times()).isEqualTo(general.times());
        for (double at : time) {
            assertThat(curve.survival(at)).isCloseTo(general.survival(at), within(1e-12));
            assertThat(curve.variance(at)).isCloseTo(general.variance(at), within(1e-12));
        }
    }

    /** R: {@code survdiff(Surv(time, event) ~ arm + strata(i %% 3))}. */
    @Test
    void theStratifiedLogRankTestMatchesR() {
        Trial trial = Reference.trial("tied");
        SurvivalData data = AdjustedData.observed(trial)
                .survivalData()
                .withStrata(IntStream.rangeClosed(1, 400).map(i -> i % 3).toArray());
        LogRank test = LogRank.of(data, Reference.flags(trial, p -> p.arm() == Arm.EXPERIMENTAL));
        assertThat(test.z()).isCloseTo(-Math.sqrt(31.9709463093), within(1e-9));
    }
}
