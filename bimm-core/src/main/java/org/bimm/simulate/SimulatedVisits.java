package org.bimm.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.bimm.internal.Limits;
import org.bimm.internal.Times;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Visits;

/** Writes down a simulated trial's confounder that changes over time, as far as each patient is followed. */
final class SimulatedVisits {
    /** A visit needs at least this much memory. */
    private static final long BYTES_PER_VISIT = 60;

    private final List<String> ids = new ArrayList<>();
    private final DoubleStream.Builder starts = DoubleStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();

    private SimulatedVisits() {}

    static Visits ofComplication(List<Simulator.Seen> seen) {
        SimulatedVisits visits = new SimulatedVisits();
        seen.forEach(each -> visits.add(each.patient(), 0, 0));
        seen.stream()
                .filter(each -> Times.before(each.complication(), each.patient().time()))
                .forEach(each -> visits.add(each.patient(), each.complication(), 1));
        return visits.named(Complication.NAME);
    }

    static Visits ofMarker(Marker marker, List<Simulator.Seen> seen) {
        long count = seen.stream()
                .mapToLong(each -> (long) Math.ceil(each.patient().time() / marker.interval()))
                .sum();
        Limits.requireMemory("A trial with " + count + " visits", BYTES_PER_VISIT * count);
        SimulatedVisits visits = new SimulatedVisits();
        for (Simulator.Seen each : seen) {
            Patient patient = each.patient();
            Marker.Walk walk = new Marker.Walk(marker, patient.arm(), each.markerSeed());
            do {
                visits.add(patient, walk.due(), walk.measure(patient.switchTime()));
            } while (Times.before(walk.due(), patient.time()));
        }
        return visits.named(Marker.NAME);
    }

    private void add(Patient patient, double start, double value) {
        ids.add(patient.id());
        starts.add(start);
        values.add(value);
    }

    private Visits named(String name) {
        return Visits.of(
                ids,
                starts.build().toArray(),
                List.of(Covariate.numeric(name, values.build().toArray())));
    }
}
