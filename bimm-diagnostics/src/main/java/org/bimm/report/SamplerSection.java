package org.bimm.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.bimm.diagnostics.ChainStatistics;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** What a Hamiltonian sampler recorded about each chain. */
record SamplerSection(List<ChainStatistics> chains) implements DrawsSection {
    @Override
    public Map<String, Object> json() {
        return Map.of(
                "sampler",
                IntStream.range(0, chains.size())
                        .mapToObj(c -> Maps.ordered(
                                "chain", c + 1,
                                "divergences", chains.get(c).divergent().size(),
                                "ebfmi", chains.get(c).ebfmi(),
                                "deepest_tree", boxed(chains.get(c).deepestTree()),
                                "at_max_treedepth", boxed(chains.get(c).atMaxTreeDepth()),
                                "seconds", chains.get(c).seconds()))
                        .toList());
    }

    @Override
    public void write(Page page) {
        page.table(grid());
    }

    @Override
    public void write(Html page) {
        page.heading("The sampler").table(grid());
    }

    private Grid grid() {
        Grid grid = Grid.of(1, "Chain", "Divergences", "E-BFMI", "Deepest tree", "At maximum depth", "Seconds");
        for (int c = 0; c < chains.size(); c++) {
            ChainStatistics chain = chains.get(c);
            grid.add(
                    c + 1,
                    chain.divergent().size(),
                    Double.isNaN(chain.ebfmi()) ? "unknown" : Text.fixed(chain.ebfmi(), 2),
                    boxed(chain.deepestTree()).map(String::valueOf).orElse("unknown"),
                    boxed(chain.atMaxTreeDepth()).map(String::valueOf).orElse("unknown"),
                    Double.isNaN(chain.seconds()) ? "unknown" : Text.brief(chain.seconds()));
        }
        return grid;
    }

    private static Optional<Integer> boxed(OptionalInt value) {
        return value.stream().boxed().findFirst();
    }
}
