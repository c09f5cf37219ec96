package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assumptions.assumeThatCode;

import io.fevq.chart.Chart;
import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapingCommandsTest extends CommandTestBase {
    private static final String LINK = " --length 16 --bits 27 ";

    @Test
    void aDesignCompressesAsItEvaluates() throws IOException {
        run("example -o @x.npy");
        run("quantizer design --source @x.npy --length 16 --levels 4 --bits 1.5 -o @q.json");
        Result evaluated = run("quantizer evaluate @q.json --source @x.npy --method lp --json");
        assertThat(run("compress @x.npy --quantizer @q.json --verify --json").number("snr_db"))
                .isCloseTo(evaluated.number("snr_db"), within(1e-3));
        assertThat(run("quantizer evaluate @q.json --method simplex --json").number("additions"))
                .isBetween(1.0, 30.0);
        assertRefused(1, "quantizer design --length 16 --levels 4 --bits 2.5 -o @r.json", "at least 6 levels");
        write(
                "q.json",
                Files.readString(folder.resolve("q.json")).replace("\"block_bits\" : 24", "\"block_bits\" : 20"));
        assertRefused(1, "compress @x.npy --quantizer @q.json -o @y.fevq", "q.json: the design does not add up");
    }

    @Test
    void sequencesAndIndicesAreLexicographic() {
        assertThat(run("shape sequence --ask 8 --length 4 --max-energy 28 --index 2")
                        .out())
                .isEqualToIgnoringNewLines("1,1,1,5");
        assertThat(run("shape index --ask 8 --length 4 --max-energy 28 --sequence 5,1,1,1")
                        .out())
                .isEqualToIgnoringNewLines("18");
        assertRefused(1, "shape sequence --ask 8 --length 4 --max-energy 28 --index 19", "out of range");
        assertRefused(1, "shape info --ask 8 --length 4 --max-energy 3", "empty");
    }

    @ParameterizedTest
    @CsvSource({"--ask 8, 0", "--ask 8, 1", "--qam 64, 3001", "--ask 8 --gains @g.csv, 70000"})
    void anyFileComesBack(String set, int size) throws IOException {
        write("g.csv", "gain\n" + "1\n0.5\n".repeat(8));
        byte[] message = new byte[size];
        new Random(1).nextBytes(message);
        Files.write(folder.resolve("m.bin"), message);
        run("shape encode " + set + LINK + "@m.bin -o @s.npy");
        run("shape decode " + set + LINK + "@s.npy -o @back.bin");
        assertThat(folder.resolve("back.bin")).hasBinaryContent(message);
    }

    @Test
    void blocksOutsideUseAreCountedAndBadOnesRefused() throws IOException {
        float[] received = new float[32];
        Arrays.fill(received, 1);
        Arrays.fill(received, 0, 4, 7);
        write("r.npy", ArraySource.of("", received, 2, 16));
        Result result = attempt("shape decode --ask 8 --length 16 --max-energy 250 @r.npy -o @back.bin --json");
        assertThat(result.code()).isEqualTo(1);
        assertThat(result.number("unused_blocks")).isEqualTo(1);
        assertRefused(1, "shape nearest --ask 8 --length 8 --bits 9 @r.npy -o @s.npy", "r.npy", "a block has 8");
        received[17] = Float.NaN;
        write("r.npy", ArraySource.of("", received, 2, 16));
        assertRefused(1, "shape nearest --ask 8" + LINK + "@r.npy -o @s.npy", "row 1, value 1 is NaN");
    }

    @Test
    void aSimulationWritesEachLinkAtEachSnr() throws IOException {
        run("shape simulate --ask 8" + LINK + "--snr 10:12:2 --blocks 200 -o @rates.csv");
        assertThat(Files.readAllLines(folder.resolve("rates.csv")))
                .hasSize(7)
                .last()
                .asString()
                .startsWith("12,nearest,0.");
    }

    @Test
    void theReproductionIsOnePageAndItsTables() throws IOException {
        assumeThatCode(() -> new Chart("", "", "")
                        .add("line", Chart.Style.LINE, new double[] {0}, new double[] {0})
                        .writeTo(OutputStream.nullOutputStream()))
                .as("this Java can draw")
                .doesNotThrowAnyException();
        run("quantizer reproduce --quick -o @results");
        assertThat(Files.readString(folder.resolve("results/index.html")))
                .contains("Table 3", "data:image/svg+xml")
                .doesNotContain("http");
        List<String> rows = Files.readAllLines(folder.resolve("results/table1.csv"));
        assertThat(rows.get(0)).startsWith("n,K,bits,max_pivots,paper_snr_db,snr_db");
        assertThat(rows.subList(1, rows.size()))
                .hasSize(15)
                .allSatisfy(row -> assertThat(shortfall(row)).as(row).isBetween(0.0, 0.2));
        // The paper is above an exactly counted rate, by a tenth of a decibel on average. The samples are seeded.
        assertThat(rows.stream()
                        .skip(1)
                        .mapToDouble(ShapingCommandsTest::shortfall)
                        .average()
                        .orElseThrow())
                .isCloseTo(0.095, within(0.015));
        assertThat(rows.stream().filter(row -> row.startsWith("128,") && row.contains(",none,")))
                .hasSize(3)
                .allSatisfy(row -> assertThat(shortfall(row)).isLessThan(0.08));
    }

    private static double shortfall(String row) {
        return Double.parseDouble(row.split(",")[4]) - Double.parseDouble(row.split(",")[5]);
    }

    @Test
    void rawSymbolsCanBeReadBack() throws IOException {
        write("message.txt", "fevq");
        run("shape encode --ask 8 --length 96 --bits 168 @message.txt -o @sent.bin");
        run("shape decode --ask 8 --length 96 --bits 168 @sent.bin --dtype i8 -o @back.txt");
        assertThat(folder.resolve("back.txt")).hasContent("fevq");
    }
}
