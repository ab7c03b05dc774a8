package org.bimm.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;

/** The models that {@link HazardModels} describes. */
final class BuiltInModel implements HazardModel {
    static final HazardModel INDEPENDENT = new BuiltInModel(Kind.INDEPENDENT);
    static final HazardModel PROPORTIONAL = new BuiltInModel(Kind.PROPORTIONAL);
    static final HazardModel SMOOTH = new BuiltInModel(Kind.SMOOTH);
    static final HazardModel FRAILTY = new BuiltInModel(Kind.FRAILTY);
    static final HazardModel PARTITION = new BuiltInModel(Kind.PARTITION);

    private enum Kind {
        INDEPENDENT,
        PROPORTIONAL,
        SMOOTH,
        FRAILTY,
        PARTITION
    }

    private final Kind kind;

    private BuiltInModel(Kind kind) {
        this.kind = kind;
    }

    static List<HazardModel> all() {
        return List.of(INDEPENDENT, PROPORTIONAL, SMOOTH, FRAILTY, PARTITION);
    }

    @Override
    public String name() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
        return switch (kind) {
            case INDEPENDENT, FRAILTY -> new IndependentKernel(prior, random);
            case PROPORTIONAL -> new ProportionalKernel(prior, random);
            case SMOOTH -> new SmoothKernel(prior, random);
            case PARTITION -> new PartitionKernel(prior, random);
        };
    }

    @Override
    public List<String> parameters(int pieces) {
        return hasSwitchEffect()
                ? List.of("theta")
                : Arrays.stream(Transition.values())
                        .flatMap(hazard -> parametersOf(hazard, pieces).stream())
                        .toList();
    }

    @Override
    public List<String> parametersOf(Transition hazard, int pieces) {
        return switch (kind) {
            case SMOOTH -> SmoothKernel.links(hazard, pieces);
            case PARTITION -> List.of(hazard.symbol() + "_pieces");
            case INDEPENDENT, PROPORTIONAL, FRAILTY -> List.of();
        };
    }

    @Override
    public boolean hasIndependentPieces() {
        return kind == Kind.INDEPENDENT || kind == Kind.FRAILTY;
    }

    @Override
    public boolean hasSwitchEffect() {
        return kind == Kind.PROPORTIONAL;
    }

    @Override
    public boolean isExact() {
        return kind == Kind.INDEPENDENT || kind == Kind.PARTITION;
    }

    @Override
    public boolean hasFrailty() {
        return kind == Kind.FRAILTY;
    }

    @Override
    public boolean wantsFineGrid() {
        return kind == Kind.PARTITION;
    }

    @Override
    public String toString() {
        return name();
    }
}
