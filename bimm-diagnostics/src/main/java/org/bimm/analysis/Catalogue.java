package org.bimm.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimator;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.sampler.Bimm;

/** The methods and hazard models that can be chosen by name. */
public final class Catalogue {
    private final Map<String, Estimator> methods = new LinkedHashMap<>();
    private final Map<String, HazardModel> models = new LinkedHashMap<>();

    private Catalogue() {
        for (Estimator method : Baselines.all()) {
            methods.put(method.name(), method);
        }
        methods.put("bimm", Bimm.published());
        for (HazardModel model : HazardModels.all()) {
            models.put(model.name(), model);
        }
    }

    /** Returns those that come with the library. */
    public static Catalogue builtIn() {
        return new Catalogue();
    }

    /** Returns every method. */
    public List<Estimator> methods() {
        return List.copyOf(methods.values());
    }

    /** Returns the methods with these names, each once, or throws {@link InvalidInputException}. */
    public List<Estimator> methods(List<String> names) {
        return names.stream()
                .map(name -> find(methods, "--methods", name))
                .distinct()
                .toList();
    }

    /** Returns the methods that are run when none is named: the paper's eight. */
    public List<Estimator> defaultMethods() {
        return methods(List.of("itt", "cas", "eas", "ttdv", "rpsft", "tsaft", "ipcw", "bimm"));
    }

    /** Returns every hazard model. */
    public List<HazardModel> models() {
        return List.copyOf(models.values());
    }

    /** Returns the hazard model with this name, or throws {@link InvalidInputException}. */
    public HazardModel model(String name) {
        return find(models, "--model", name);
    }

    private static <T> T find(Map<String, T> known, String flag, String name) {
        T found = known.get(name.strip().toLowerCase(Locale.ROOT));
        if (found == null) {
            throw new InvalidInputException(flag + " has " + Text.quote(name) + ", which is unknown: choose from "
                    + Text.list(known.keySet()) + "." + Text.suggestion(name, known.keySet()));
        }
        return found;
    }
}
