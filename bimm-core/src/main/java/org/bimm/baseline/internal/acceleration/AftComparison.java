package org.bimm.baseline.internal.acceleration;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.bimm.estimate.Output;
import org.bimm.survival.Aft;
import org.bimm.survival.Design;
import org.bimm.trial.Arm;

/**
 * Akaike's information criterion of each accelerated failure time family, fitted to the same times.
 *
 * @param arm whose ψ the fit estimates; the control arm if one ψ serves both
 * @param used the family that the method used
 * @param aic the criterion of every family
 */
public record AftComparison(Arm arm, Aft used, Map<Aft, Double> aic) implements Output {
    public static AftComparison of(Arm arm, Aft used, double[] time, boolean[] event, Design design) {
        Map<Aft, Double> aic = new EnumMap<>(Aft.class);
        for (Aft family : Aft.values()) {
            aic.put(family, family.aic(time, event, design));
        }
        return new AftComparison(arm, used, aic);
    }

    @Override
    public Map<String, Object> details() {
        Map<String, Object> byFamily = new LinkedHashMap<>();
        aic.forEach((family, value) -> byFamily.put(family.name().toLowerCase(Locale.ROOT), value));
        Map<String, Object> details = new LinkedHashMap<>();
        details.put(arm == Arm.CONTROL ? "aic" : "aic_experimental", Objects.requireNonNull(aic.get(used)));
        details.put(arm == Arm.CONTROL ? "aic_by_family" : "aic_experimental_by_family", byFamily);
        return details;
    }
}
