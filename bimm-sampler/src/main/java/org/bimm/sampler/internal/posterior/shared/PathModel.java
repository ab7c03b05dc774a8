package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.trial.Visits;

/** The parts of one arm's {@link ConfounderPaths}, from which its checks are made. Immutable. */
public final class PathModel {
    final SharedShape model;
    final ConfounderPaths paths;
    final RiskRows rows;

    private final List<ConfounderProcess> processes;

    PathModel(SharedShape model, ConfounderPaths paths, RiskRows rows, List<ConfounderProcess> processes) {
        this.model = model;
        this.paths = paths;
        this.rows = rows;
        this.processes = processes;
    }

    /** Checks each confounder's model against the follow-up without a switch. */
    public List<PathCheck> checks(Visits visits, HazardDraws draws, UniformRandomProvider random) {
        List<PathCheck> checks = new ArrayList<>();
        int first = model.variables().size() - paths.parameters().size();
        for (int c = 0; c < processes.size(); c++) {
            OneStepAhead check = new OneStepAhead(rows, processes.get(c), tracks(c, visits));
            checks.add(check.run(paths.names().get(c), draws, first, random));
            first += processes.get(c).parameters().size();
        }
        return checks;
    }

    /**
     * Returns, by confounder, the switchers' means over the time since the switch.
     *
     * @param factor by draw, what multiplies λ₂ to give a switcher's hazard without the switch
     */
    public List<List<PathBand>> means(
            Visits visits, HazardDraws draws, IntToDoubleFunction factor, UniformRandomProvider random) {
        List<List<Track>> tracks = IntStream.range(0, processes.size())
                .mapToObj(c -> tracks(c, visits))
                .toList();
        PathMeans means = new PathMeans(this, draws, factor, random);
        return tracks.stream().map(own -> own.stream().map(means::of).toList()).toList();
    }

    private List<Track> tracks(int process, Visits visits) {
        String name = paths.names().get(process);
        return Track.of(
                rows,
                rows.confounders.stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(),
                visits.covariate(name).orElseThrow());
    }
}
