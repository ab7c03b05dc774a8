package org.bimm.io.internal;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.bimm.InvalidInputException;

/** Finds the encoding of text: by its byte-order mark, else UTF-16 by its zero bytes, else UTF-8, else Windows-1252. */
public final class TextDecoder {
    private static final int SAMPLE = 4096;

    private final Source source;
    private final Charset charset;
    private final int mark;

    private TextDecoder(Source source, Charset charset, int mark) {
        this.source = source;
        this.charset = charset;
        this.mark = mark;
    }

    /** Examines an input, and refuses one that is not text. */
    public static TextDecoder of(Source source) {
        if (source.has(0, 0xEF, 0xBB, 0xBF)) {
            return marked(source, StandardCharsets.UTF_8, 3);
        }
        if (source.has(0, 0xFF, 0xFE, 0, 0)) {
            return marked(source, Charset.forName("UTF-32LE"), 4);
        }
        if (source.has(0, 0, 0, 0xFE, 0xFF)) {
            return marked(source, Charset.forName("UTF-32BE"), 4);
        }
        if (source.has(0, 0xFF, 0xFE)) {
            return marked(source, StandardCharsets.UTF_16LE, 2);
        }
        if (source.has(0, 0xFE, 0xFF)) {
            return marked(source, StandardCharsets.UTF_16BE, 2);
        }
        byte[] bytes = source.bytes();
        int sample = Math.min(SAMPLE, bytes.length);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > sample / 4 && Math.min(zeros[0], zeros[1]) <= sample / 100) {
            return marked(source, zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, 0);
        }
        if (zeros[0] + zeros[1] > 0) {
            throw new InvalidInputException(
                    source.name() + " is binary, and not in a format that can be read here: save it as CSV.");
        }
        return new TextDecoder(source, charsetOf(bytes, 0, bytes.length), 0);
    }

    /** Returns UTF-8 if these bytes are valid in it, and otherwise Windows-1252. */
    public static Charset charsetOf(byte[] bytes, int from, int length) {
        return decodes(bytes, from, length, StandardCharsets.UTF_8)
                ? StandardCharsets.UTF_8
                : Charset.forName("windows-1252");
    }

    /** Returns the encoding found. */
    public Charset charset() {
        return charset;
    }

    /** Returns a new reader of the text, after any byte-order mark. */
    public BufferedReader reader() {
        byte[] bytes = source.bytes();
        return new BufferedReader(
                new InputStreamReader(new ByteArrayInputStream(bytes, mark, bytes.length - mark), charset));
    }

    /** Returns the lines, whatever ends them. */
    public List<String> lines() {
        return reader().lines().toList();
    }

    private static TextDecoder marked(Source source, Charset charset, int mark) {
        if (!decodes(source.bytes(), mark, source.bytes().length - mark, charset)) {
            throw new InvalidInputException(source.name() + " starts as " + charset
                    + " text but is damaged or cut short: save it again as UTF-8.");
        }
        return new TextDecoder(source, charset, mark);
    }

    private static boolean decodes(byte[] bytes, int from, int length, Charset charset) {
        var decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, from, length);
        CharBuffer out = CharBuffer.allocate(Math.min(SAMPLE, length + 2));
        while (true) {
            var outcome = decoder.decode(in, out.clear(), true);
            if (!outcome.isOverflow()) {
                return !outcome.isError();
            }
        }
    }
}
