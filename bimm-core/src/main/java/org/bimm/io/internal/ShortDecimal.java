package org.bimm.io.internal;

/** Reads plain numbers, such as -1.25e-3, straight from their bytes, with the same result as the general parser. */
final class ShortDecimal {
    private static final int LONGEST = 100;
    /** The least number with 18 digits. One more digit might overflow. */
    private static final long FULL = 100_000_000_000_000_000L;

    private static final long LARGEST_EXACT = 1L << 53;

    /** The powers of ten that a double holds exactly. */
    private static final double[] TENS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private ShortDecimal() {}

    /** Returns the nearest double, or NaN if the cell needs the general parser. */
    static double parse(byte[] text, int from, int to) {
        if (to == from || to - from > LONGEST) {
            return Double.NaN;
        }
        int at = text[from] == '-' ? from + 1 : from;
        int first = at;
        int point = -1;
        long digits = 0;
        for (; at < to; at++) {
            byte c = text[at];
            if (c >= '0' && c <= '9') {
                if (digits >= FULL) {
                    return Double.NaN;
                }
                digits = 10 * digits + (c - '0');
            } else if (c == '.' && point < 0) {
                point = at;
            } else {
                break;
            }
        }
        int power = (point < 0 ? 0 : point + 1 - at) + (at == to ? 0 : exponent(text, at, to));
        if (at - first == (point < 0 ? 0 : 1) || Math.abs(power) >= TENS.length) {
            return Double.NaN;
        }
        double size = power > 0
                ? (digits <= LARGEST_EXACT ? digits * TENS[power] : Double.NaN)
                : quotient(digits, TENS[-power]);
        return first > from ? 0 - size : size;
    }

    /** Returns what stands from here to the end as a power of ten, or one that is out of range. */
    private static int exponent(byte[] text, int from, int to) {
        boolean negative = from + 1 < to && text[from + 1] == '-';
        int at = from + (negative || (from + 1 < to && text[from + 1] == '+') ? 2 : 1);
        boolean valid = (text[from] == 'e' || text[from] == 'E') && at < to && to - at <= 3;
        int power = 0;
        for (; valid && at < to; at++) {
            valid = text[at] >= '0' && text[at] <= '9';
            power = 10 * power + (text[at] - '0');
        }
        return valid ? (negative ? -power : power) : Integer.MAX_VALUE;
    }

    /** One division rounds correctly if the digits are exact. Otherwise its remainder corrects it, unless the result is near a tie. */
    private static double quotient(long digits, double divisor) {
        double rounded = (double) digits;
        double rough = rounded / divisor;
        if (digits <= LARGEST_EXACT) {
            return rough;
        }
        double correction = (Math.fma(-rough, divisor, rounded) + (double) (digits - (long) rounded)) / divisor;
        double margin = 1e-6 * Math.ulp(rough);
        double low = rough + (correction - margin);
        return low == rough + (correction + margin) ? low : Double.NaN;
    }
}
