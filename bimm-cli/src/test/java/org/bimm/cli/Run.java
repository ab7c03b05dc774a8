package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line, inside the test's own JVM. */
record Run(int code, String out, String err) {
    static final Path REFERENCE = Path.of("../bimm-core/src/test/resources/reference");
    static final String EXAMPLE = "../examples/trial.csv";

    /** Text arguments are split at spaces, and others, such as paths, are not. */
    static Run of(Object... arguments) {
        return withInput("", arguments);
    }

    static Run withInput(String input, Object... arguments) {
        List<String> words = Arrays.stream(arguments)
                .flatMap(a -> a instanceof String text ? Arrays.stream(text.split(" ")) : Stream.of(a.toString()))
                .toList();
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(new Terminal(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                false,
                words));
        return new Run(code, out.toString(), err.toString());
    }

    static JsonNode answers(String name) throws IOException {
        return new ObjectMapper()
                .readTree(REFERENCE.resolve(name + ".expected.json").toFile());
    }

    static Path trial(String name) {
        return REFERENCE.resolve("trials/" + name + ".csv");
    }

    JsonNode json() throws IOException {
        assertThat(out).as(err).isNotEmpty();
        return new ObjectMapper().readTree(out);
    }

    JsonNode result() throws IOException {
        return json().get("results").get(0);
    }
}
