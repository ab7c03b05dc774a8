package org.bimm.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.bimm.internal.Maps;
import org.junit.jupiter.api.Test;

class RDumpTest {
    /** JAGS 4.3.1 reads this text as these numbers. */
    @Test
    void everyExponentHasASign() {
        assertThat(RDump.write(Maps.ordered("pieces", 3, "exposure", List.of(4.02e7, 0.5, 2e-5))))
                .isEqualTo("pieces <- 3\nexposure <- c(4.02e+7, 0.5, 2.0e-5)\n");
    }

    @Test
    void aMatrixGoesColumnByColumn() {
        assertThat(RDump.write(Maps.ordered("x", List.of(List.of(1, 2), List.of(3, 4), List.of(5, 6)))))
                .isEqualTo("x <- structure(c(1, 3, 5, 2, 4, 6), .Dim = c(3, 2))\n");
    }
}
