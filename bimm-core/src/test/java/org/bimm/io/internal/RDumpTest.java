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
}
