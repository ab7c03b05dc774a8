package org.bimm.chart.internal;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes a figure as PNG. Figures are mostly white, so the quickest compression does well enough, in a fraction of ImageIO's time. */
final class Png {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    /** Eight bits for each of red, green and blue, with the standard compression and filters, and no interlacing. */
    private static final byte[] FORMAT = {8, 2, 0, 0, 0};

    private Png() {}

    /** Takes an image of type {@link BufferedImage#TYPE_3BYTE_BGR}. */
    static byte[] of(BufferedImage image) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        chunk(
                file,
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(image.getWidth())
                        .putInt(image.getHeight())
                        .put(FORMAT)
                        .array());
        chunk(
                file,
                "IDAT",
                compressed(((DataBufferByte) image.getRaster().getDataBuffer()).getData(), 3 * image.getWidth()));
        chunk(file, "IEND", new byte[0]);
        return file.toByteArray();
    }

    private static byte[] compressed(byte[] pixels, int length) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        // A row starts with the number of its filter, and 0 is none.
        byte[] row = new byte[1 + length];
        byte[] buffer = new byte[1 << 16];
        for (int start = 0; start < pixels.length; start += length) {
            if (start == 0 || !Arrays.equals(pixels, start - length, start, pixels, start, start + length)) {
                for (int i = 0; i < length; i += 3) {
                    row[i + 1] = pixels[start + i + 2];
                    row[i + 2] = pixels[start + i + 1];
                    row[i + 3] = pixels[start + i];
                }
            }
            deflater.setInput(row);
            while (!deflater.needsInput()) {
                out.write(buffer, 0, deflater.deflate(buffer));
            }
        }
        deflater.finish();
        while (!deflater.finished()) {
            out.write(buffer, 0, deflater.deflate(buffer));
        }
        deflater.end();
        return out.toByteArray();
    }

    private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(12 + data.length)
                .putInt(data.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(data);
        CRC32 sum = new CRC32();
        sum.update(chunk.array(), 4, 4 + data.length);
        file.writeBytes(chunk.putInt((int) sum.getValue()).array());
    }
}
