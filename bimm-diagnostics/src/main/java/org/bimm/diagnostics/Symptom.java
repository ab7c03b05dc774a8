package org.bimm.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;

/** How one variable's chains fail to mix. The rules are rules of thumb: they choose the advice, and never the verdict. */
enum Symptom {
    /** The chains are in separate regions, and move between them seldom or never. */
    MODES,
    /** Each chain mixes by itself, and they overlap, but their distributions differ. */
    APART,
    /** The first draws are unlike the later ones. */
    TREND,
    /** A chain repeats one value for a long time. */
    STUCK,
    /** None of these: the chains only move slowly. */
    SLOW;

    /** With a smaller ESS than this, a stretch of one chain does not show its own Monte Carlo error. */
    private static final double SETTLED_ESS = 25;

    /** Takes a variable with finite draws, and those draws by chain. */
    static Symptom of(Variable variable, double[][] chains) {
        boolean continuous = variable.isContinuous();
        if (continuous && Arrays.stream(chains).anyMatch(chain -> longestRepeat(chain) == chain.length)) {
            return STUCK;
        }
        if (continuous && hasGap(variable)) {
            return MODES;
        }
        if (startsFarOut(chains) || drifts(chains)) {
            return TREND;
        }
        if (continuous
                && Arrays.stream(chains).anyMatch(chain -> longestRepeat(chain) > Math.max(30, chain.length / 20))) {
            return STUCK;
        }
        return settleApart(chains) || settleApart(distances(chains, variable.quantile(0.5))) ? APART : SLOW;
    }

    static int longestRepeat(double[] chain) {
        int longest = 1;
        for (int i = 1, run = 1; i < chain.length; i++) {
            run = chain[i] == chain[i - 1] ? run + 1 : 1;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    /** Looks for 1% of the draws, away from the ends, that span more than all those on one side, and a quarter of the central 90%. */
    private static boolean hasGap(Variable variable) {
        double lowest = variable.quantile(0.05);
        double highest = variable.quantile(0.95);
        return IntStream.range(20, 179).anyMatch(step -> {
            double from = variable.quantile(step / 200.0);
            double to = variable.quantile((step + 2) / 200.0);
            return to - from > Math.max((highest - lowest) / 4, Math.min(from - lowest, highest - to));
        });
    }

    /** Returns whether the first twentieth of some chain lies four SDs from the second halves of all. */
    private static boolean startsFarOut(double[][] chains) {
        int n = chains[0].length;
        double[] late = Arrays.stream(chains)
                .flatMapToDouble(chain -> Arrays.stream(chain, n / 2, n))
                .toArray();
        double centre = Stats.mean(late);
        double reach = 4 * Stats.sd(late);
        return Arrays.stream(chains)
                .map(chain -> Stats.quantile(Stats.sorted(Arrays.copyOf(chain, n / 20)), 0.5))
                .anyMatch(start -> Math.abs(start - centre) > reach);
    }

    /** Returns whether, in most chains, the first quarter is five Monte Carlo errors from a last quarter that mixes, and the third quarter is nearer to it. */
    private static boolean drifts(double[][] chains) {
        int n = chains[0].length;
        long drifting = Arrays.stream(chains)
                .filter(chain -> {
                    Variable last = alone(Arrays.copyOfRange(chain, n - n / 4, n));
                    double gap = Stats.mean(Arrays.copyOf(chain, n / 4)) - last.mean();
                    double later = Stats.mean(Arrays.copyOfRange(chain, n / 2, n - n / 4)) - last.mean();
                    return last.essMean() >= SETTLED_ESS
                            && Math.abs(later) < Math.abs(gap) / 2
                            && Math.abs(gap) > 5 * Math.sqrt(2) * last.mcseMean();
                })
                .count();
        return 2 * drifting > chains.length;
    }

    /** Returns whether each chain mixes by itself, and yet their means vary by four times their Monte Carlo error. */
    private static boolean settleApart(double[][] chains) {
        List<Variable> each = Arrays.stream(chains).map(Symptom::alone).toList();
        double[] means = each.stream().mapToDouble(Variable::mean).toArray();
        double noise = each.stream()
                .mapToDouble(chain -> Math.pow(chain.mcseMean(), 2))
                .average()
                .orElseThrow();
        return each.stream().allMatch(chain -> chain.essMean() >= SETTLED_ESS) && Stats.variance(means) > 16 * noise;
    }

    private static double[][] distances(double[][] chains, double centre) {
        return Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain)
                        .map(value -> Math.abs(value - centre))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static Variable alone(double[] chain) {
        return new Variable("", chain, 1, new NormalScores(chain.length / 2 * 2));
    }
}
