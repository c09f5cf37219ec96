package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayCommandsTest extends CommandTestBase {
    @BeforeEach
    void makeInput() {
        run("example -o @x.npy");
    }

    @Test
    void aFileComesBackAsReported() throws IOException {
        Result report = run("compress @x.npy --size 30kB --verify --json");
        assertThat(folder.resolve("x.fevq")).hasSize((long) report.number("bytes"));
        assertThat(report.number("bytes")).isBetween(29_900.0, 30_000.0);
        run("decompress @x.fevq -o @y.npy");
        assertThat(run("compare @x.npy @y.npy --json").number("snr_db"))
                .isCloseTo(report.number("snr_db"), within(1e-3));
        run("decompress @x.fevq --rows 3:5 -o @rows.fvecs");
        assertThat(read("rows.fvecs")).isEqualTo(Arrays.copyOfRange(read("y.npy"), 3 * 384, 5 * 384));
        assertThat(run("inspect @x.fevq --json").number("block_values")).isEqualTo(16384);
    }

    @Test
    void importanceMovesBits() throws IOException {
        float[] other = read("x.npy");
        other[0]++;
        write("two.npz", ArraySource.of("a.weight", read("x.npy")), ArraySource.of("b.weight", other));
        write("w.csv", "Name;Weight\r\na.*;16\r\nc;exact\r\n");
        Result result = run("compress @two.npz --bits 4 --importance @w.csv");
        assertThat(result.out())
                .containsPattern("a.weight .* (5.0|4.9)\\d")
                .containsPattern("b.weight .* (3.0|2.9)\\d");
        assertThat(result.err()).contains("line 3: no array or column matches");
    }

    @Test
    void faultsTakeOneLineAndLeaveNothing() throws IOException {
        assertRefused(2, "compress @x.npy", "one of --bits");
        assertRefused(2, "compress @x.npy --bits -1", "above 0");
        assertRefused(1, "compress @none.npy --bits 4", "none.npy: no such file");
        assertRefused(1, "compress @x.npy --size 20", "x.npy", "the least that would do");
        assertRefused(1, "compress @x.npy --bits 4 -o @x.npy --force", "would replace an input");
        assertRefused(1, "compress @x.npy --bits 4 -o @no/x.fevq", "folder does not exist");
        assertRefused(1, "decompress @x.npy -o @y.npy", "not a .fevq file");
        run("compress @x.npy --bits 4");
        assertRefused(1, "decompress @x.fevq", "x.npy", "--force");
        assertRefused(1, "decompress @x.fevq --rows 0:300 -o @y.npy", "0:300");
    }

    @Test
    void damageIsRefusedUnlessSalvaged() throws IOException {
        run("compress @x.npy --bits 8");
        byte[] bytes = Files.readAllBytes(folder.resolve("x.fevq"));
        bytes[50_000] ^= 1;
        Files.write(folder.resolve("x.fevq"), bytes);
        assertRefused(1, "decompress @x.fevq -o @y.npy", "damaged in rows");
        Result salvaged = attempt("decompress @x.fevq -o @y.npy --salvage --json");
        assertThat(salvaged.code()).isEqualTo(1);
        float[] values = read("y.npy");
        assertThat(values[0]).isFinite();
        assertThat(values[384 * ((int) salvaged.number("from") + 1)]).isNaN();
    }

    @Test
    void aModelIsTrainedUsedAndChecked() throws IOException {
        assertThat(run("train @x.npy --bits 4").err()).contains("too few");
        run("train @x.npy --bits 3 -o @other.fevqm");
        assertThat(run("compress @x.npy --model @x.fevqm --verify").err()).isEmpty();
        assertThat(run("compare @x.npy @x.fevq --model @x.fevqm --json").number("snr_db"))
                .isBetween(23.0, 24.1);
        assertThat(run("inspect @other.fevqm --json").number("bytes_per_vector"))
                .isEqualTo(144);
        String checksum = run("inspect @x.fevqm").out().replaceFirst("(?s).*checksum (\\w+).*", "$1");
        assertRefused(1, "decompress @x.fevq -o @y.npy", "checksum " + checksum, "none was given", "--model");
        assertRefused(1, "decompress @x.fevq -o @y.npy --model @other.fevqm", "the one given has");
        assertRefused(1, "decompress @x.fevq -o @y.npy --model @x.npy", "x.npy: not a fevq model");
    }

    @Test
    void driftedVectorsDrawAWarning() throws IOException {
        float[] values = read("x.npy");
        IntStream.range(0, values.length).forEach(i -> values[i] += 5);
        write("lifted.npy", ArraySource.of("", values, 256, 384));
        run("train @lifted.npy --bits 4");
        assertThat(run("compress @x.npy --model @lifted.fevqm").err()).contains("may have drifted");
    }

    @Test
    void aSweepListsEachRateWithItsRecall() {
        Result sweep = run("sweep @x.npy --bits 32,1 --queries @x.npy --json");
        assertThat(sweep.number("snr_db")).isBetween(5.3, 6.02);
        assertThat(sweep.number("recall_at_10")).isBetween(0.3, 0.9);
        assertThat(sweep.out()).contains("\"recall_at_10\":1.0}]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "compress",
                "decompress",
                "inspect",
                "compare",
                "sweep",
                "train",
                "allocate",
                "example",
                "completion",
                "quantizer",
                "quantizer design",
                "quantizer evaluate",
                "quantizer reproduce",
                "shape",
                "shape info",
                "shape sequence",
                "shape index",
                "shape encode",
                "shape decode",
                "shape nearest",
                "shape simulate"
            })
    void everyCommandHasHelpWithAnExample(String command) {
        assertThat(run(command + " --help").out()).contains("Example:", "fevq " + command);
    }

    @Test
    void anOutputMayNotTakeAMisleadingName() {
        run("example -o @r.sigmf-data");
        assertRefused(1, "compress @r.sigmf-meta --bits 4 -o @r.sigmf-data -f", "would replace an input");
        assertRefused(1, "compress @x.npy --bits 4 -o @y.npy", "y.npy: this command writes a .fevq file");
        assertRefused(1, "compress @x.npy --bits 4 -o @new/", "its folder does not exist");
        assertRefused(1, "compress @x.npy --bits 4 -o -", "/dev/stdout");
        assertRefused(1, "sweep @x.npy --bits 4 --plot @s.png", "SVG");
    }

    @Test
    void flagsThatCanNeverHoldAreWrongUsage() {
        assertRefused(2, "train @x.npy --bits 20", "at most 16");
        assertRefused(2, "decompress @x.fevq --rows 10:5", "rising");
        assertRefused(2, "sweep @x.npy --similarity cosine", "--queries");
        assertRefused(2, "compress @x.npy --bits 3,5", "such as 3.5");
        assertThat(run("help compress").out()).isEqualTo(run("compress --help").out());
    }

    @Test
    void lostValuesAreNeverCalledExact() throws IOException {
        write("a.npz", ArraySource.of("p", new float[] {1, 2}), ArraySource.of("q", new float[] {3}));
        write("b.npz", ArraySource.of("p", new float[] {1, Float.NaN}), ArraySource.of("q", new float[] {Float.NaN}));
        assertThat(run("compare @a.npz @b.npz").out())
                .contains("1 unmatched", "at 2 places")
                .doesNotContain("exact");
        assertThat(run("compare @a.npz @b.npz --json").out()).contains("\"mismatches\":2", "\"mismatches\":1");
    }

    @Test
    void searchFindsEachRowFromItsCode() throws IOException {
        run("train @x.npy --bits 4 --effort fast");
        run("compress @x.npy --model @x.fevqm");
        float[] rows = read("x.npy");
        write("q.npy", ArraySource.of("", Arrays.copyOfRange(rows, 384, 3 * 384), 2, 384));
        String search = "search @x.fevq @q.npy --model @x.fevqm --similarity cosine ";
        run(search + "-k 1 -o @ids.npy --scores @scores.npy");
        assertThat(read("ids.npy")).containsExactly(1, 2);
        assertThat(read("scores.npy")).containsExactly(new float[] {1, 1}, within(0.01f));
        write("some.npy", ArraySource.of("", new float[] {7, 2, 7}));
        Result filtered = run(search + "--only @some.npy --json");
        assertThat(filtered.out()).contains("{\"rows\":[2,7]");
        assertThat(filtered.err()).contains("only 2 rows");
        assertRefused(1, search + "-o @ids.npy", "ids.npy", "--force");
        write("q.npy", ArraySource.of("", new float[383]));
        assertRefused(1, search.strip(), "q.npy: a query has 383 values");
    }
}
