package org.bimm.io.internal;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of text: by its byte-order mark, else UTF-16 by its zero bytes, else UTF-8, else Windows-1252. */
public final class TextDecoder {
    private static final int SAMPLE = 4096;
    private static final String WINDOWS = "windows-1252";

    private final Supplier<InputStream> bytes;
    private final long start;

    /** That of text without a mark is found only when it is needed, since that takes a pass over all of it. */
    private @Nullable Charset charset;

    private TextDecoder(Supplier<InputStream> bytes, @Nullable Charset charset, long start) {
        this.bytes = bytes;
        this.charset = charset;
        this.start = start;
    }

    /** Examines an input, and refuses one that is not text. */
    public static TextDecoder of(Source source) {
        return of(source, () -> new ByteArrayInputStream(source.bytes()));
    }

    /** Does the same for a file, without holding it in memory. */
    static TextDecoder of(Path file) {
        try (InputStream in = Source.open(file)) {
            return of(new Source(file.toString(), in.readNBytes(SAMPLE)), () -> Source.open(file));
        } catch (IOException e) {
            throw Source.unreadable(file.toString(), e);
        }
    }

    /**
     * Detects the encoding. {@code source} need hold only the first bytes, and {@code whole} opens the complete input.
     */
    private static TextDecoder of(Source source, Supplier<InputStream> whole) {
        if (source.has(0, 0xEF, 0xBB, 0xBF)) {
            return marked(source, whole, StandardCharsets.UTF_8, 3);
        }
        if (source.has(0, 0xFF, 0xFE, 0, 0)) {
            return marked(source, whole, Charset.forName("UTF-32LE"), 4);
        }
        if (source.has(0, 0, 0, 0xFE, 0xFF)) {
            return marked(source, whole, Charset.forName("UTF-32BE"), 4);
        }
        if (source.has(0, 0xFF, 0xFE)) {
            return marked(source, whole, StandardCharsets.UTF_16LE, 2);
        }
        if (source.has(0, 0xFE, 0xFF)) {
            return marked(source, whole, StandardCharsets.UTF_16BE, 2);
        }
        byte[] bytes = source.bytes();
        int sample = Math.min(SAMPLE, bytes.length);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > sample / 4 && Math.min(zeros[0], zeros[1]) <= sample / 100) {
            return marked(
                    source, whole, zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, 0);
        }
        if (zeros[0] + zeros[1] > 0) {
            throw new InvalidInputException(
                    source.name() + " is binary, and not in a format that can be read here: save it as CSV.");
        }
        return new TextDecoder(whole, null, 0);
    }

    /** Returns UTF-8 if these bytes are valid in it, and otherwise Windows-1252. */
    public static Charset charsetOf(byte[] bytes, int from, int length) {
        return unmarked(() -> new ByteArrayInputStream(bytes, from, length));
    }

    /** Returns the encoding found. */
    public Charset charset() {
        if (charset == null) {
            charset = unmarked(this::bytes);
        }
        return charset;
    }

    /** Returns a new reader of the text, after any byte-order mark. */
    public BufferedReader reader() {
        Charset found = charset();
        return new BufferedReader(new InputStreamReader(bytes(), found));
    }

    /** Returns a new reader that gets the ASCII characters right, and may get the others wrong. */
    BufferedReader readerOfAscii() {
        return extendsAscii()
                ? new BufferedReader(new InputStreamReader(bytes(), StandardCharsets.ISO_8859_1))
                : reader();
    }

    /** Returns whether each ASCII character is one byte, which stands for nothing else. */
    boolean extendsAscii() {
        return charset == null
                || charset.equals(StandardCharsets.UTF_8)
                || charset.name().equals(WINDOWS);
    }

    /** Returns a new stream of the text's bytes, after any byte-order mark. */
    InputStream bytes() {
        InputStream in = bytes.get();
        try {
            in.skipNBytes(start);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return in;
    }

    /** Returns the text after its first so many bytes, which must be ASCII. */
    TextDecoder afterAscii(long count) {
        return new TextDecoder(bytes, charset, start + count);
    }

    /** Returns the lines, whatever ends them. */
    public List<String> lines() {
        return reader().lines().toList();
    }

    private static Charset unmarked(Supplier<InputStream> whole) {
        return decodes(whole, StandardCharsets.UTF_8) ? StandardCharsets.UTF_8 : Charset.forName(WINDOWS);
    }

    private static TextDecoder marked(Source source, Supplier<InputStream> whole, Charset charset, int mark) {
        if (!decodes(whole, charset)) {
            throw new InvalidInputException(source.name() + " starts as " + charset
                    + " text but is damaged or cut short: save it again as UTF-8.");
        }
        return new TextDecoder(whole, charset, mark);
    }

    private static boolean decodes(Supplier<InputStream> whole, Charset charset) {
        try (Reader text = new InputStreamReader(whole.get(), charset.newDecoder())) {
            text.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
