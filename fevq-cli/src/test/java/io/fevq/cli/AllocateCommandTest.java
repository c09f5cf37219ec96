package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    @Test
    void pinsAndTiesAgreeWithBruteForce() throws IOException {
        Random random = new Random(1);
        int[][] cells = new int[12][];
        Arrays.setAll(cells, row -> new int[] {1 + random.nextInt(20), random.nextInt(50)});
        write(
                "o.csv",
                "group,option,cost,loss,layer\n"
                        + IntStream.range(0, 12)
                                .mapToObj(row -> "g=" + row / 3 + ",o" + row % 3 + "," + cells[row][0] + ","
                                        + cells[row][1] + (row / 3 % 2 == 0 ? ",even\n" : ",\n"))
                                .collect(Collectors.joining()));
        for (int budget = 50; budget < 80; budget += 4) {
            int best = Integer.MAX_VALUE;
            for (int plan = 0; plan < 9; plan++) {
                int[] rows = {plan % 3, 3 + plan / 3, 6 + plan % 3, 10};
                best = Arrays.stream(rows).map(row -> cells[row][0]).sum() <= budget
                        ? Math.min(
                                best,
                                Arrays.stream(rows).map(row -> cells[row][1]).sum())
                        : best;
            }
            Result result = run("allocate @o.csv --tie layer --pin g=3=o1 --json --budget " + budget);
            assertThat(result.number("objective")).isEqualTo(best);
            assertThat(result.out()).contains("optimal", "{\"group\":\"g=3\",\"option\":\"o1\"}");
        }
        assertRefused(1, "allocate @o.csv --budget 99 --pin g=1=o7", "no option \"o7\"");
        assertRefused(
                1,
                "allocate @o.csv --budget 99 --tie layer --pin g=0=o0 --pin g=2=o1",
                "\"g=0\", \"g=2\" have no option in common");
    }

    @Test
    void unitsTotalsAndMoneyAreRead() throws IOException {
        write("o.csv", "group,option,cost,loss\n,,(GB),%\nUp,a,1.5,15%\nUp,b,3,5%\nup,a,1,1%\nTotal,,5.5,21%\n");
        Result result = run("allocate @o.csv --budget 3000MB --json");
        assertThat(result.number("objective")).isEqualTo(0.16);
        assertThat(result.err())
                .contains("line 2 is taken for units", "line 6 is taken for a total", "\"Up\" and \"up\"");
        write("o.csv", "group,option,cost,value\nx,a,\"$1,200\",1.2 GB\nx,b,$1300,2 GiB\n");
        assertThat(run("allocate @o.csv --budget $1,250 --json").number("objective"))
                .isEqualTo(1.2e9);
        write("o.csv", "group,option,cost,loss\nx,a,4 GB,1\nx,b,8,2\n");
        assertRefused(1, "allocate @o.csv --budget 9", "\"8\" is ambiguous beside \"4 GB\"");
        write("o.csv", "group,option,cost,loss\nx,a,4 Gb,1\n");
        assertRefused(1, "allocate @o.csv --budget 9", "bits or bytes");
    }
}
