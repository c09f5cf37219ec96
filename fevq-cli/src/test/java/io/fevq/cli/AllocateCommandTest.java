package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocateCommandTest extends CommandTestBase {
    private static final String OPTIONS =
            "group,option,cost,loss,note\na,low,0.1,9,\nb,low,0.1,7,=1+1\na,high,0.2,1,x\nb,high,0.2,2,\n";

    @ParameterizedTest
    @ValueSource(strings = {"exact", "lp", "simplex", "dp"})
    void decimalsAreExactAndThePlanStaysText(String method) throws IOException {
        write("o.csv", OPTIONS);
        assertThat(run("allocate @o.csv --budget 0.3 -o @plan.csv --frontier @f.csv --json --method " + method)
                        .number("objective"))
                .isEqualTo(8);
        assertThat(folder.resolve("plan.csv"))
                .hasContent("group,option,cost,loss,note\nb,low,0.1,7,'=1+1\na,high,0.2,1,x");
        assertThat(folder.resolve("f.csv")).hasContent("cost,loss\n0.2,16\n0.3,8\n0.4,3");
    }

    @Test
    void aGroupMayTakeNothing() throws IOException {
        write("o.csv", OPTIONS.replace("loss", "value"));
        assertThat(run("allocate @o.csv --budget 0.1 --optional --json").out())
                .contains(
                        "\"status\":\"optimal\"",
                        "{\"group\":\"a\",\"option\":\"low\"},{\"group\":\"b\",\"option\":null}");
    }

    @Test
    void badTablesAreRefusedWithThePlace() throws IOException {
        write("o.csv", OPTIONS);
        assertRefused(1, "allocate @o.csv --budget 0.19 -o @plan.csv", "o.csv", "0.2");
        write("o.csv", OPTIONS.replace("0.2,1", "NaN,1"));
        assertRefused(1, "allocate @o.csv --budget 1", "line 4, column 3");
        write("o.csv", OPTIONS + "a,low,1,1,\n");
        assertRefused(1, "allocate @o.csv --budget 1", "line 6", "on line 2");
    }
}
