package org.bimm.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.bimm.internal.Limits;

/** Checks a workbook's container before it is parsed: that it is whole, and that it does not expand past the limit. */
final class ZipArchive {
    private ZipArchive() {}

    static void verify(Source source, String format) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(source.bytes()).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            long total = 0;
            for (ZipArchiveEntry entry : entries) {
                total += Math.min(Math.max(0, entry.getSize()), Limits.BYTES + 1L);
                if (total > Limits.BYTES) {
                    throw Limits.exceeded(
                            source.name(), Limits.BYTES, "bytes once expanded", "save the sheet that is needed as CSV");
                }
                if (entry.getName().contains("sharedStrings")) {
                    Limits.requireMemory(source.name(), 4 * entry.getSize());
                }
            }
            for (ZipArchiveEntry entry : entries) {
                if (!isAsDeclared(zip, entry)) {
                    throw source.damaged(format, "the size or checksum of " + entry.getName() + " is wrong");
                }
            }
        }
    }

    private static boolean isAsDeclared(ZipFile zip, ZipArchiveEntry entry) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        try (InputStream in = zip.getInputStream(entry)) {
            for (int count; size <= entry.getSize() && (count = in.read(buffer)) >= 0; size += count) {
                checksum.update(buffer, 0, count);
            }
        }
        return size == entry.getSize() && checksum.getValue() == entry.getCrc();
    }
}
