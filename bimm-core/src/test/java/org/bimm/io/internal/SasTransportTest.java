package org.bimm.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SasTransportTest {
    /** Worked out on paper: C276A0 is −16² · 0x0.76A = −118.625. */
    @ParameterizedTest
    @CsvSource({
        "4110000000000000, 1",
        "C276A00000000000, -118.625",
        "401999999999999A, 0.1",
        "0000000000000000, 0",
        "8000000000000000, 0",
        "426400, 100",
        "2E00000000000000, NaN",
        "5F00000000000000, NaN",
        "5A0000, NaN"
    })
    void ibmFloatsAreExact(String hex, double value) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        assertThat(Double.valueOf(SasTransport.number(bytes, 0, bytes.length))).isEqualTo(Double.valueOf(value));
    }
}
