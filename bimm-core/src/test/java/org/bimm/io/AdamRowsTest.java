package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.bimm.trial.Patient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdamRowsTest {
    /** Patient c has no central review, and is outside the per-protocol set. */
    private static final String ADTTE = """
            USUBJID,TRTP,PARAMCD,ASEQ,PARQUAL,ANL01FL,PPROTFL,AVAL,CNSR
            a,Placebo,OS,1,OWN,Y,Y,20,0
            b,Drug,OS,1,OWN,Y,Y,30,0
            c,Drug,OS,1,OWN,Y,N,40,0
            a,Placebo,PFS,2,INV,Y,,5,0
            b,Drug,PFS,3,INV,Y,,6,0
            c,Drug,PFS,2,INV,Y,,7,0
            a,Placebo,PFS,4,IRC,,,3,0
            b,Drug,PFS,5,IRC,,,4,0
            """;

    private static double[] progressions(TrialReader reader, String text) {
        return TrialReaderTest.load(reader, text).trial().patients().stream()
                .mapToDouble(Patient::progressionTime)
                .toArray();
    }

    private static TrialReader where(String column, String value) {
        return TrialReader.create().where(column, value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "INV", "ALL"})
    void anAssessorIsChosenWhateverTheSurvivalRowsHold(String ofSurvival) {
        String text = ADTTE.replace("OWN", ofSurvival);
        assertThat(progressions(where("PARQUAL", "INV"), text)).containsExactly(5, 6, 7);
        assertThat(progressions(where("PARQUAL", "IRC"), text)).containsExactly(3, 4, Patient.NEVER);
    }

    @Test
    void flagsChooseRecordsAndPatientsTogether() {
        assertThat(progressions(where("ANL01FL", "Y").where("PPROTFL", "Y"), ADTTE))
                .containsExactly(5, 6);
    }

    @Test
    void theEndpointsOwnRowsAreChosenToo() {
        assertThat(TrialReaderTest.load(where("PARQUAL", "IRC").endpoint("PFS"), ADTTE)
                        .trial()
                        .patients())
                .extracting(Patient::time)
                .containsExactly(3.0, 4.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"OS", "PFS"})
    void theRefusalOfASecondRowNamesAConditionThatSettlesIt(String endpoint) {
        assertThatThrownBy(() -> progressions(TrialReader.create().endpoint(endpoint), ADTTE))
                .hasMessageContainingAll("line 8", "second PFS row", "`where PARQUAL=INV`", "`where ANL01FL=Y`");
    }

    @Test
    void aConditionThatChoosesNothingIsRefused() {
        assertThatThrownBy(() -> progressions(where("PARQUAL", "BICR"), ADTTE))
                .hasMessageContainingAll("no PFS row where", "INV, IRC");
        assertThatThrownBy(() -> progressions(where("PARAMCD", "PFS"), ADTTE)).hasMessageContaining("no row where");
    }

    @Test
    void survivalRowsThatNameNoAssessorStay() {
        String text = ADTTE.replaceFirst("OWN", "INV").replace("OWN", "");
        assertThat(progressions(where("PARQUAL", "INV"), text)).containsExactly(5, 6, 7);
        assertThat(progressions(where("PARQUAL", "INV"), text + "a,Placebo,OS,6,,,Y,21,0\n"))
                .containsExactly(5, 6, 7);
    }
}
