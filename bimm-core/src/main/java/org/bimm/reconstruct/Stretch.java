package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What happens between two entries of a risk table, if so many patients are censored at even spaces. */
final class Stretch {
    final List<Double> deaths = new ArrayList<>();
    final List<Double> censorings = new ArrayList<>();

    /** The number at risk, and the reconstructed curve, at its end. */
    int atRisk;

    double survival;

    /**
     * Where a stretch lies.
     *
     * @param points the curve's points in it
     */
    record Span(double from, double to, List<Point> points) {}

    /** At each point, as many die as bring the reconstructed curve nearest to it, up to a limit. */
    Stretch(Span span, int entering, double height, int censored, int mostDeaths) {
        atRisk = entering;
        survival = height;
        for (Point point : span.points()) {
            double time = point.time();
            censorBefore(time, span, censored);
            int dying = Math.min(mostDeaths - deaths.size(), deathsShortOf(point.survival()));
            if (dying > 0) {
                survival *= 1 - (double) dying / atRisk;
                atRisk -= dying;
                deaths.addAll(Collections.nCopies(dying, time));
            }
        }
        censorBefore(Double.POSITIVE_INFINITY, span, censored);
    }

    /** Returns how many more must die to bring the reconstructed curve down to this height. */
    int deathsShortOf(double height) {
        return height < survival ? (int) Math.round(atRisk * (1 - height / survival)) : 0;
    }

    /** Returns what there is to spare, unless some of those to be censored found nobody at risk: then minus their number. */
    int slack(int spare, int censored) {
        int unplaced = censored - censorings.size();
        return unplaced > 0 ? Math.min(0, spare) - unplaced : spare;
    }

    /** Censors all but this many at a time. */
    void leave(int remaining, double time) {
        for (; atRisk > remaining; atRisk--) {
            censorings.add(time);
        }
    }

    private void censorBefore(double time, Span span, int censored) {
        while (censorings.size() < censored && atRisk > 0) {
            double next = span.from() + (span.to() - span.from()) * (censorings.size() + 1) / (censored + 1);
            if (next >= time) {
                return;
            }
            censorings.add(next);
            atRisk--;
        }
    }
}
