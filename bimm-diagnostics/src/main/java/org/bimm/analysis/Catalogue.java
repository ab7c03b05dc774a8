package org.bimm.analysis;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.Pipeline;

/** The methods and hazard models that can be chosen by name: ours, and those of plug-ins. */
public final class Catalogue {
    private static final List<String> DEFAULTS =
            List.of("itt", "cas", "eas", "ttdv", "rpsft", "tsaft", "ipcw", "bimm", "bimm-calibrated", "bimm-robust");

    private final Map<String, Estimator> methods = new LinkedHashMap<>();
    private final Map<String, HazardModel> models = new LinkedHashMap<>();
    private final List<String> added = new ArrayList<>();

    private Catalogue() {
        for (Estimator method : Baselines.all()) {
            methods.put(method.name(), method);
        }
        for (Estimator method : List.of(Bimm.published(), Bimm.calibrated(), Bimm.robust())) {
            methods.put(method.name(), method);
        }
        for (HazardModel model : HazardModels.all()) {
            models.put(model.name(), model);
        }
    }

    /** Returns those that come with the library. */
    public static Catalogue builtIn() {
        return new Catalogue();
    }

    /**
     * Returns those, and each {@link Estimator} and {@link HazardModel} that these jars offer to {@link ServiceLoader}.
     * Their code runs with all the rights of this program.
     *
     * @throws InvalidInputException if a jar is missing or offers nothing, or a name is taken or not allowed
     */
    public static Catalogue withPlugins(List<Path> jars) {
        Catalogue catalogue = new Catalogue();
        for (Path jar : jars) {
            catalogue.load(jar);
        }
        return catalogue;
    }

    /** Returns every method. */
    public List<Estimator> methods() {
        return List.copyOf(methods.values());
    }

    /** Returns the methods with these names, each once, or throws {@link InvalidInputException}. */
    public List<Estimator> methods(List<String> names) {
        // By name, since the first hash of a record is slow to link.
        Map<String, Estimator> chosen = new LinkedHashMap<>();
        for (String name : names) {
            Estimator method = find(methods, "`methods`", name);
            chosen.putIfAbsent(method.name(), method);
        }
        return List.copyOf(chosen.values());
    }

    /** Returns the one method of this name, or throws {@link InvalidInputException}. */
    public Estimator method(String name) {
        if (name.contains(",")) {
            throw new InvalidInputException(
                    "`methods` has " + Text.quote(name) + ", but this takes one method at a time: name one.");
        }
        return find(methods, "`methods`", name);
    }

    /** Returns the methods that are run when none is named: the paper's eight, our two variants, and plug-ins'. */
    public List<Estimator> defaultMethods() {
        return methods(Stream.concat(DEFAULTS.stream(), added.stream()).toList());
    }

    /** Returns every hazard model. */
    public List<HazardModel> models() {
        return List.copyOf(models.values());
    }

    /** Returns every hazard model, after the method's own if it has one that is not among them. */
    public List<HazardModel> modelsFor(Estimator method) {
        return Stream.concat(
                        Pipeline.behind(method)
                                .map(pipeline ->
                                        pipeline.model(Settings.defaults()).hazards())
                                .filter(own -> !models.containsValue(own))
                                .stream(),
                        models.values().stream())
                .toList();
    }

    /** Returns the hazard model with this name, or throws {@link InvalidInputException}. */
    public HazardModel model(String name) {
        return find(models, "`model`", name);
    }

    private void load(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw new InvalidInputException("The plug-in " + jar + " is not a file: check the name and the folder.");
        }
        int before = methods.size() + models.size();
        try {
            // The loader stays open, since a plug-in's classes are loaded as they are first used.
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, Catalogue.class.getClassLoader());
            for (Estimator method : ServiceLoader.load(Estimator.class, loader)) {
                register(methods, method.name(), method, jar);
                added.add(method.name());
            }
            for (HazardModel model : ServiceLoader.load(HazardModel.class, loader)) {
                register(models, model.name(), model, jar);
            }
        } catch (InvalidInputException e) {
            throw e;
        } catch (IOException | RuntimeException | Error e) {
            throw new InvalidInputException(
                    "The plug-in " + jar + " cannot be loaded (" + e.getMessage()
                            + "): compile it against this release, with public classes that have public constructors without arguments.");
        }
        if (methods.size() + models.size() == before) {
            throw new InvalidInputException(
                    "The plug-in " + jar + " offers nothing: list its classes in META-INF/services/"
                            + Estimator.class.getName() + " or META-INF/services/" + HazardModel.class.getName() + ".");
        }
    }

    /** Names become parts of file names, so they are kept plain. */
    private static <T> void register(Map<String, T> known, String name, T entry, Path jar) {
        if (!String.valueOf(name).matches("[a-z][a-z0-9-]{0,39}") || known.putIfAbsent(name, entry) != null) {
            throw new InvalidInputException("The plug-in " + jar + " has the name " + Text.quote(String.valueOf(name))
                    + ": use one that is not taken, of up to 40 lower-case letters, digits and hyphens.");
        }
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
