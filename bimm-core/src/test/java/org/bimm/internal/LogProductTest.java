package org.bimm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;

class LogProductTest {
    @Property(tries = 200, seed = "22")
    void itIsTheSumOfTheLogarithmsWhereTheProductWouldOverflow(
            @ForAll @Size(max = 50) List<@DoubleRange(min = -460, max = 460) Double> logs) {
        LogProduct product = new LogProduct();
        product.multiply(1e150);
        product.clear();

        logs.forEach(log -> product.multiply(Math.exp(log)));

        assertThat(product.value())
                .isCloseTo(logs.stream().mapToDouble(log -> log).sum(), within(1e-9));
    }
}
