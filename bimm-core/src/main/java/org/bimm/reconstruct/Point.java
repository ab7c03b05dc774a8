package org.bimm.reconstruct;

import java.util.Comparator;

/** A point of a survival curve. */
record Point(double time, double survival) {
    static final Point ORIGIN = new Point(0, 1);

    /** By time, and from the top of a step to its foot. */
    static final Comparator<Point> IN_ORDER =
            Comparator.comparingDouble(Point::time).thenComparingDouble(point -> -point.survival());
}
