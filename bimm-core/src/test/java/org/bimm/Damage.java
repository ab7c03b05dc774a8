package org.bimm;

import java.util.Arrays;
import java.util.Random;

/** Damages a file as disks, transfers and editors do. */
public final class Damage {
    private static final String TELLING = "\0\n\r\"',;#.-=[]{}eE019 ";

    private Damage() {}

    /** Changes, cuts or repeats a few places, half of them near the start, where the headers are. */
    public static byte[] of(byte[] original, long seed) {
        Random random = new Random(seed);
        byte[] bytes = original.clone();
        for (int times = 1 + random.nextInt(4); times > 0 && bytes.length > 1; times--) {
            int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 1500));
            int span = random.nextInt(Math.min(100, bytes.length - at));
            switch (random.nextInt(10)) {
                case 0 -> bytes = Arrays.copyOf(bytes, random.nextBoolean() ? at : at / 80 * 80);
                case 1 -> System.arraycopy(bytes, at, bytes, random.nextInt(bytes.length - span), span);
                case 2 -> Arrays.fill(bytes, at, at + span, (byte) (random.nextBoolean() ? 0 : -1));
                case 3, 4, 5 -> bytes[at] = (byte) TELLING.charAt(random.nextInt(TELLING.length()));
                default -> bytes[at] = (byte) random.nextInt(256);
            }
        }
        return bytes;
    }
}
