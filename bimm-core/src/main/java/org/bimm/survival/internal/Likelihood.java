package org.bimm.survival.internal;

/** A concave log-likelihood. */
public interface Likelihood {
    /** Returns the number of coefficients. */
    int dimension();

    /** Returns the log-likelihood, and fills its gradient and the lower triangle of minus its Hessian (row-major). */
    double evaluate(double[] coefficients, double[] score, double[] information);

    /** Adds {@code factor} times the outer product of {@code p} values with themselves to a lower triangle. */
    static void addOuter(double[] triangle, int p, double factor, double[] values, int from) {
        for (int a = 0; a < p; a++) {
            double scaled = factor * values[from + a];
            for (int b = 0; b <= a; b++) {
                triangle[a * p + b] += scaled * values[from + b];
            }
        }
    }

    /** Returns the product of the coefficients with as many values. */
    static double dot(double[] coefficients, double[] values, int from) {
        double sum = 0;
        for (int j = 0; j < coefficients.length; j++) {
            sum += coefficients[j] * values[from + j];
        }
        return sum;
    }
}
