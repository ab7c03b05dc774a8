package org.bimm.cli.build;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

class PrelinkTest {
    /** One lambda for each kind of target, capture and conversion. */
    public static final class Samples implements Supplier<List<Object>> {
        private int calls;

        @Override
        @SuppressWarnings({"unchecked", "rawtypes"})
        public List<Object> get() {
            long wide = 1L << 40;
            double half = wide / (2.0 * wide);
            List<Object> seen = new ArrayList<>();
            seen.add(((IntToDoubleFunction) k -> k + wide * half + ++calls).applyAsDouble(3));
            seen.add(((IntToDoubleFunction) Math::sqrt).applyAsDouble(9));
            seen.add(((Function<String, Integer>) String::length).apply("four"));
            seen.add(((ToIntFunction<List<String>>) List::size).applyAsInt(List.of("a")));
            seen.add(((Function<Integer, Double>) Math::sqrt).apply(16));
            seen.add(((ToDoubleFunction<Integer>) Integer::valueOf).applyAsDouble(7));
            seen.add(((ToLongFunction<Character>) Long::valueOf).applyAsLong('A'));
            seen.add(((DoubleSupplier) List.of(2.5).iterator()::next).getAsDouble());
            seen.add(((Function<String, StringBuilder>) StringBuilder::new)
                    .apply("made")
                    .toString());
            seen.add(((IntFunction<int[]>) int[]::new).apply(5).length);
            seen.add(((Supplier<Supplier<Long>>) () -> () -> wide).get().get());
            ((Consumer<Object>) seen::add).accept("result dropped");
            ((LongConsumer) this::count).accept(10);
            seen.add(calls);
            try {
                seen.add(((Function) (Function<String, String>) text -> text).apply(1));
            } catch (ClassCastException e) {
                seen.add("refused");
            }
            return seen;
        }

        private long count(long more) {
            calls += (int) more;
            return calls;
        }
    }

    @Test
    void linkedLambdasDoWhatJavasOwnDo() throws Exception {
        Map<String, byte[]> classes = Prelink.rewrite(bytes(Samples.class));
        assertThat(classes).hasSizeGreaterThan(14);
        ClassLoader loader = new ClassLoader(ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                byte[] code = classes.get(name.replace('.', '/'));
                if (code == null) {
                    throw new ClassNotFoundException(name);
                }
                return defineClass(name, code, 0, code.length);
            }
        };
        Supplier<?> linked = (Supplier<?>)
                loader.loadClass(Samples.class.getName()).getConstructor().newInstance();
        assertThat(linked.get()).isEqualTo(new Samples().get());
    }

    @Test
    void nothingIsLeftToLink() throws IOException {
        Map<String, byte[]> classes = Prelink.rewrite(bytes(Samples.class));
        assertThat(new String(bytes(Samples.class), StandardCharsets.ISO_8859_1))
                .contains("LambdaMetafactory");
        assertThat(classes.values())
                .noneMatch(code -> new String(code, StandardCharsets.ISO_8859_1).contains("LambdaMetafactory"));
    }

    private static byte[] bytes(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return in.readAllBytes();
        }
    }
}
