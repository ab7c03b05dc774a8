import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** A what-if: without the switch, control patients would have lived half as long after it. */
public final class HalfBenefit implements Estimator {
    @Override
    public String name() {
        return "half-benefit";
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        double[] time = new double[trial.size()];
        boolean[] event = new boolean[trial.size()];
        for (int row = 0; row < trial.size(); row++) {
            Patient patient = trial.patient(row);
            time[row] = Adjust.CONTROL.adjusts(patient) ? (patient.switchTime() + patient.time()) / 2 : patient.time();
            event[row] = patient.event();
        }
        return OutcomeModel.fit(AdjustedData.counterfactual(trial, time, event), settings, result);
    }
}
