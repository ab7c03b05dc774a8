package org.bimm.study;

import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Variant;
import org.bimm.io.internal.Source;

/** Tells which code from other jars a study runs, so that it is not resumed with changed code. */
final class Plugins {
    private Plugins() {}

    /** Returns the SHA-256 of each such class's jar, by the class's name. */
    static Map<String, Object> hashes(List<Estimator> methods, Settings settings) {
        Map<String, Object> hashes = new TreeMap<>();
        for (Estimator method : methods) {
            Settings applied = method.applied(settings);
            Stream.<Object>concat(
                            Stream.of(method instanceof Variant variant ? variant.method() : method),
                            applied.given().stream().map(applied::get))
                    .map(Object::getClass)
                    .filter(Plugins::isPlugin)
                    .forEach(type -> jar(type).ifPresent(jar -> hashes.put(type.getName(), Source.sha256(jar))));
        }
        return hashes;
    }

    static boolean isPlugin(Class<?> type) {
        return type.getClassLoader() instanceof URLClassLoader
                && !type.getClassLoader().equals(Plugins.class.getClassLoader());
    }

    private static Optional<Path> jar(Class<?> type) {
        return Optional.ofNullable(type.getProtectionDomain().getCodeSource())
                .map(CodeSource::getLocation)
                .filter(place -> place.getProtocol().equals("file"))
                .map(place -> Path.of(URI.create(place.toString())))
                .filter(Files::isRegularFile);
    }
}
