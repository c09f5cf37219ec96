package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables, bounds and warnings, as the command line shows them. */
class SafeOutputsTest extends CommandTestBase {
    private static final int ROWS = 400;

    private final Random random = new Random(1);

    private static String fixed(double value) {
        return String.format(Locale.ROOT, "%.2f", value);
    }

    private void table(String header, IntFunction<String> row, String end) throws IOException {
        write(
                "in.csv",
                IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n" + end)));
    }

    private List<String> column(String file, int index) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .skip(1)
                .map(line -> line.split(",")[index])
                .toList();
    }

    private double[] numbers(String file, int index) throws IOException {
        return column(file, index).stream().mapToDouble(Double::parseDouble).toArray();
    }

    @Test
    void keyColumnsAreKeptAndListed() throws IOException {
        double[] codes = random.doubles(20, 1, 999).toArray();
        table(
                "timestamp,t,Latitude,diagnosis,price,reading",
                i -> String.join(
                        ",",
                        fixed(random.nextDouble(1e9, 2e9)),
                        fixed(i % 50 / 4.0),
                        fixed(random.nextDouble(-80, 80)),
                        fixed(codes[random.nextInt(20)]),
                        fixed(random.nextDouble(900)),
                        fixed(9 * random.nextGaussian())),
                "");
        assertThat(run("compress @in.csv --bits 4 --exact pri*").out())
                .contains("timestamp (times), t (times), Latitude (coordinates), diagnosis (codes), price (as asked)");
        run("decompress @in.fevq -o @out.csv");
        for (int index = 0; index < 5; index++) {
            assertThat(column("out.csv", index)).isEqualTo(column("in.csv", index));
        }
        assertThat(column("out.csv", 5)).isNotEqualTo(column("in.csv", 5));
        assertThat(run("compress @in.csv --bits 4 --exact cost -f").err())
                .contains("no array or column matches \"cost\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total", "401"})
    void aTotalStaysAndSpoilsNothing(String label) throws IOException {
        double[] masses = random.ints(ROWS, 1000, 3000)
                .mapToDouble(cents -> cents / 100.0)
                .toArray();
        String total = fixed(Arrays.stream(masses).sum());
        table("item,mass", i -> i + "," + fixed(masses[i]), label + "," + total + "\n");
        run("compress @in.csv --bits 4");
        run("decompress @in.fevq -o @out.csv");
        assertThat(column("out.csv", 1)).endsWith(total);
        assertThat(Arrays.copyOf(numbers("out.csv", 1), ROWS)).containsExactly(masses, within(2.0));
    }

    private void places() throws IOException {
        table(
                "lat,depth",
                i -> fixed(random.nextDouble(-80, 80)) + "," + (i == 7 ? "90000.5" : fixed(random.nextGaussian())),
                "");
    }

    @Test
    void keysAndOutliersAreStillArraysOfNumbers() throws IOException {
        places();
        double said = run("compress @in.csv --bits 4 --verify --json").number("snr_db");
        assertThat(run("compare @in.csv @in.fevq --json").number("snr_db")).isCloseTo(said, within(0.01));
        run("decompress @in.fevq --array lat -o @lat.csv");
        assertThat(numbers("lat.csv", 0)).containsExactly(numbers("in.csv", 0));
        run("decompress @in.fevq --array depth -o @depth.csv");
        assertThat(numbers("depth.csv", 0)).containsExactly(numbers("in.csv", 1), within(0.4));

        List<String> lines = new ArrayList<>(Files.readAllLines(folder.resolve("in.csv")));
        lines.set(
                1,
                fixed(numbers("in.csv", 0)[0] + 10) + "," + column("in.csv", 1).get(0));
        Files.write(folder.resolve("moved.csv"), lines);
        assertThat(run("compare @in.csv @moved.csv --json").number("max_error")).isCloseTo(10, within(1e-9));
    }

    @Test
    void keysGiveWayToASizeWithAWarning() throws IOException {
        places();
        Result small = run("compress @in.csv --size 700 --verify");
        assertThat(small.err()).contains("array lat", "they have moved");
        assertThat(small.out()).doesNotContain("kept");
        assertThat(Files.size(folder.resolve("in.fevq"))).isLessThanOrEqualTo(700);
        assertThat(run("compress @in.csv --size 1600 -f").out()).contains("lat (coordinates)");
    }

    @Test
    void aTableIsMeasuredAndBoundedAsItIsWritten() throws IOException {
        table(
                "fixed,free",
                i -> fixed(random.nextGaussian()) + ","
                        + new BigDecimal(Math.exp(3 * random.nextGaussian()))
                                .round(new MathContext(3))
                                .toPlainString(),
                "");
        double said = run("compress @in.csv --bits 7.5 --json").number("snr_db");
        run("decompress @in.fevq -o @out.csv");
        assertThat(run("compare @in.csv @out.csv --json").number("snr_db")).isCloseTo(said, within(0.01));
        run("compress @in.csv --max-error 0.037 --verify -f");
        run("decompress @in.fevq -o @out.csv -f");
        for (int index = 0; index < 2; index++) {
            assertThat(numbers("out.csv", index))
                    .containsExactly(numbers("in.csv", index), within(0.037))
                    .isNotEqualTo(numbers("in.csv", index));
        }
        run("compress @in.csv --max-error 0 -f");
        run("decompress @in.fevq -o @out.csv -f");
        assertThat(folder.resolve("out.csv")).hasSameBinaryContentAs(folder.resolve("in.csv"));
    }

    @Test
    void warningsNameTheirFlags() throws IOException {
        write(
                "ids.npy",
                ArraySource.of(
                        "", random.ints(20_000, 0, 50_000).asDoubleStream().toArray()));
        assertThat(run("compress @ids.npy --bits 8").err()).contains("identifiers", "--max-error 0");
        write(
                "rows.npy",
                ArraySource.of(
                        "",
                        IntStream.range(0, 60_000)
                                .mapToDouble(i -> random.nextGaussian() * (i / 200 % 2 == 0 ? 1 : 1000))
                                .toArray(),
                        300,
                        200));
        assertThat(run("compress @rows.npy --bits 4").err()).contains("--relative 0");
        assertThat(run("compress @rows.npy --bits 4 --relative 0 -f").err()).isEmpty();
    }

    @Test
    void boundsAreCheckedAndInspectShowsTheSpread() throws IOException {
        write(
                "in.npy",
                ArraySource.of(
                        "",
                        IntStream.range(0, 70_000)
                                .mapToDouble(i -> random.nextGaussian() * (1 + i / 20_000))
                                .toArray()));
        for (String flags : List.of(
                "--max-error -1",
                "--max-relative-error NaN",
                "--max-error 1 --snr 20",
                "--max-error 1 --max-relative-error 1",
                "--max-error 1 --relative 0")) {
            assertRefused(2, "compress @in.npy " + flags, "--");
        }
        assertRefused(1, "compress @in.npy --max-error 0.001 --size 9kB", "the least that would do is");
        run("compress @in.npy --bits 3");
        Result shown = run("inspect @in.fevq --json");
        assertThat(shown.number("most_block_bytes")).isGreaterThan(1.2 * shown.number("block_bytes"));
        assertThat(shown.number("index_bytes")).isBetween(5.0, 20.0);
    }

    @Test
    void aTotalUnderAnyLabelAndAnywhereSpoilsNothing() throws IOException {
        double[] masses = random.ints(ROWS, 1000, 3000)
                .mapToDouble(cents -> cents / 100.0)
                .toArray();
        String total = fixed(Arrays.stream(masses).sum());
        table("item,mass\nWorld," + total, i -> i + "," + fixed(masses[i]), "All regions," + total + "\nMean,20.00\n");
        run("compress @in.csv --bits 4");
        run("decompress @in.fevq -o @out.csv");
        assertThat(column("out.csv", 1)).startsWith(total);
        assertThat(Arrays.copyOfRange(numbers("out.csv", 1), 1, ROWS + 1)).containsExactly(masses, within(2.0));
    }

    @ParameterizedTest
    @CsvSource({
        "start_time,true",
        "eventTime,true",
        "Time (days),true",
        "created_at,true",
        "gpsLat,true",
        "LONG_WGS84,true",
        "pickup_long,true",
        "Ts,false",
        "T,false",
        "lat_ms,false",
        "p99_lat,false",
        "coordination,false",
        "epoch_loss,false",
        "sales_to_date,false",
        "response time,false"
    })
    void namesAreReadWordByWord(String name, boolean key) throws IOException {
        table(name + ",other", i -> fixed(9 * random.nextGaussian()) + "," + fixed(9 * random.nextGaussian()), "");
        run("compress @in.csv --bits 3");
        run("decompress @in.fevq -o @out.csv");
        assertThat(column("out.csv", 0).equals(column("in.csv", 0))).isEqualTo(key);
    }

    @Test
    void aTableWithoutLossKeepsEveryCellsSpellingAndObeysARate() throws IOException {
        table("a,b", i -> fixed(random.nextGaussian()) + "," + random.nextFloat(), "+1.5,1e3\n-0.00,0.50\n");
        run("compress @in.csv --max-error 0");
        run("decompress @in.fevq -o @out.csv");
        assertThat(folder.resolve("out.csv")).hasSameTextualContentAs(folder.resolve("in.csv"));
        assertThat(attempt("compress @in.csv --max-error 0 --bits 2 -f").err()).contains("the least that would do");
    }
}
