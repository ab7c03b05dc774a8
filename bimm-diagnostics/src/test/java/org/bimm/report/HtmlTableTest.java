package org.bimm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.bimm.internal.Text;
import org.junit.jupiter.api.Test;

class HtmlTableTest {
    @Test
    void aColumnOfDashesIsLeftOut() {
        Grid grid = Grid.of(1, "Method", "Empty", "Partly");
        grid.add("a", "-", "-");
        grid.add("b", "-", "2");
        assertThat(new HtmlTable(grid).markup()).contains("Partly").doesNotContain("Empty");
    }

    @Test
    void smallNumbersHaveOneNotation() {
        assertThat(column(1.302e-6, 7.929e-7)).contains(">0.000001302<", ">0.0000007929<");
        assertThat(column(1.302e-6, 7.929e-17)).contains(">1.302E-06<", ">7.929E-17<");
    }

    @Test
    void aUsersTextIsNeitherANumberNorMarkup() {
        Grid grid = Grid.of(1, "\"><b>", "Mean");
        grid.add("1E-7", 1);
        assertThat(new HtmlTable(grid).markup()).contains(">1E-7<").doesNotContain("<b>");
    }

    private static String column(double... values) {
        Grid grid = Grid.of(1, "Variable", "Mean");
        Arrays.stream(values).forEach(value -> grid.add("x", Text.brief(value)));
        return new HtmlTable(grid).markup();
    }
}
