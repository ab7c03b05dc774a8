package org.bimm.internal;

/** The sum of the logarithms of many factors, for which it takes only a few. */
public final class LogProduct {
    private static final double LARGE = 1e100;

    private double logs;
    private double product = 1;

    /** Starts again from no factors. */
    public void clear() {
        logs = 0;
        product = 1;
    }

    /** Takes one more positive factor. */
    public void multiply(double factor) {
        double next = product * factor;
        if (next < LARGE && next > 1 / LARGE) {
            product = next;
        } else {
            takeLogarithm(factor);
        }
    }

    private void takeLogarithm(double factor) {
        double next = product * factor;
        boolean representable = next >= Double.MIN_NORMAL && next <= Double.MAX_VALUE;
        logs += representable ? Math.log(next) : Math.log(product) + Math.log(factor);
        product = 1;
    }

    /** Returns the logarithm of the product so far. */
    public double value() {
        return logs + Math.log(product);
    }
}
