package org.bimm.report;

import java.util.Map;
import java.util.Optional;
import org.bimm.internal.Maps;
import org.bimm.simulate.Truth;
import org.bimm.study.CurveEstimand;
import org.bimm.study.CurveScore;
import org.bimm.study.Measure;
import org.bimm.study.Performance;
import org.bimm.study.StudyResult;

/** A study as plain data, under the keys that programs rely on. */
final class StudyRecords {
    private StudyRecords() {}

    static Map<String, Object> row(StudyResult result, Performance p, Optional<Performance> reference) {
        Truth truth = result.truth(p.cell().scenario());
        Truth itt = result.intentionToTreat(p.cell());
        Map<String, Object> row = Maps.ordered(
                "scenario",
                p.cell().scenario().name(),
                "pi2",
                p.cell().pi2(),
                "method",
                p.method(),
                "true_hr",
                truth.hazardRatio(),
                "replicates",
                p.replicates(),
                "failed",
                p.failed());
        Maps.ordered(
                        "bias",
                        p.bias(),
                        "empirical_se",
                        p.empiricalSe(),
                        "model_se",
                        p.modelSe(),
                        "mse",
                        p.mse(),
                        "coverage",
                        p.coverage(),
                        "rejection",
                        p.rejection(),
                        "width",
                        p.width(),
                        "log_bias",
                        p.logBias(),
                        "paper_se",
                        p.paperSe(),
                        "paper_mse",
                        p.paperMse())
                .forEach((name, measure) -> put(row, name, (Measure) measure));
        row.putAll(Maps.ordered(
                "without_finite_interval",
                p.withoutFiniteInterval(),
                "warned",
                p.warned(),
                "true_hr_mcse",
                truth.hazardRatioError(),
                "true_hr_method",
                truth.method(),
                "itt_hr",
                itt.hazardRatio(),
                "power",
                itt.power(),
                "censored",
                itt.censored(),
                "itt_hr_method",
                itt.method(),
                "itt_power",
                itt.power()));
        if (result.study().hasHorizon()) {
            row.put("true_control_rmst", p.trueControlMean());
            put(row, "control_rmst_", p.controlMean());
        }
        reference.ifPresent(other -> {
            row.put("reference", other.method());
            put(row, "diff_", p.differences(other));
        });
        row.put("with_interval", p.intervals().size());
        put(row, "unbounded", p.unbounded());
        put(row, "median_width", p.medianWidth());
        put(row, "median_log_width", p.medianLogWidth());
        put(row, "median_bias", p.medianBias());
        put(row, "median_absolute_error", p.medianAbsoluteError());
        put(row, "median_se", p.medianSe());
        if (result.study().hasHorizon()) {
            for (CurveEstimand estimand : CurveEstimand.values()) {
                CurveScore score = p.curve(estimand);
                String key = estimand.key();
                row.put("true_" + key, score.truth());
                put(row, key + "_bias", score.bias());
                put(row, key + "_coverage", score.coverage());
                put(row, key + "_median_width", score.medianWidth());
                row.put(key + "_with_estimate", score.withEstimate());
                row.put(key + "_with_interval", score.withInterval());
                row.put(key + "_with_unbounded_interval", score.unbounded());
            }
        }
        return row;
    }

    private static void put(Map<String, Object> row, String prefix, Map<String, Measure> measures) {
        measures.forEach((name, measure) -> put(row, prefix + name, measure));
    }

    private static void put(Map<String, Object> row, String name, Measure measure) {
        row.put(name, measure.value());
        row.put(name + "_mcse", measure.error());
    }
}
