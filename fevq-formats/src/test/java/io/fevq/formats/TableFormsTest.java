package io.fevq.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table in each form that spreadsheets and data frames save it in, read as rows and as arrays. */
class TableFormsTest extends FormatTestBase {
    private static final String CLEAN = "group,option,cost\ncaf\u00e9,a,1234.5\nb,\"x, y\",0.25\nc,z,-7\n";

    static Stream<Arguments> forms() {
        String semicolons = "group;option;cost\ncaf\u00e9;a;1234,5\nb;x, y;0,25\nc;z;-7\n";
        return Stream.of(
                form("clean", CLEAN, "UTF-8"),
                form("marked", "\uFEFF" + CLEAN, "UTF-8"),
                form("UTF-16", "\uFEFF" + CLEAN, "UTF-16LE"),
                form("bare UTF-16", CLEAN, "UTF-16BE"),
                form("legacy", CLEAN, "windows-1252"),
                form("Windows lines", CLEAN.replace("\n", "\r\n"), "UTF-8"),
                form("old Mac lines", CLEAN.replace("\n", "\r"), "UTF-8"),
                form("no last ending", CLEAN.strip(), "UTF-8"),
                form("semicolons", semicolons, "UTF-8"),
                form("declared", "sep=;\n" + semicolons, "UTF-8"),
                form("tabs", semicolons.replace(';', '\t'), "UTF-8"),
                form("quoted thousands", CLEAN.replace("1234.5", "\"1,234.5\""), "UTF-8"),
                form("header case", CLEAN.replace("group,option", "Group, OPTION "), "UTF-8"),
                form("index", ",group,option,cost\n0,caf\u00e9,a,1234.5\n1,b,\"x, y\",0.25\n2,c,z,-7\n", "UTF-8"),
                form(
                        "R row names",
                        "\"group\",\"option\",\"cost\"\n\"1\",\"caf\u00e9\",\"a\",1234.5\n\"2\",\"b\",\"x, y\",0.25\n\"3\",\"c\",\"z\",-7\n",
                        "UTF-8"),
                form("blank rows", CLEAN.replace("\nb", "\n\n,,\nb") + "\n", "UTF-8"),
                form("title", "Plans for 2026,,\n\n" + CLEAN, "UTF-8"));
    }

    private static Arguments form(String name, String text, String charset) {
        return Arguments.of(name, text, Charset.forName(charset));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void everyFormGivesTheSameRows(String name, String text, Charset charset) throws IOException {
        try (Table table = Table.open(
                file("t.csv", text.getBytes(charset)), TableOptions.DETECT, List.of("group", "option", "cost"))) {
            List<String> read = new ArrayList<>();
            int cost = table.numberColumn("cost");
            for (Table.Rows rows = table.rows(); rows.next(); ) {
                read.add(rows.text(table.column("group")) + "|" + rows.text(table.column("option")) + "|"
                        + rows.number(cost));
            }
            assertThat(read).containsExactly("caf\u00e9|a|1234.5", "b|x, y|0.25", "c|z|-7");
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void everyFormGivesTheSameArrayAndComesBackAsWritten(String name, String text, Charset charset) throws IOException {
        Path path = file("t.csv", text.getBytes(charset));
        assertThat(values(path)).containsExactly(1234.5, 0.25, -7);
        assertThat(restored(path, 64))
                .hasBinaryContent(text.replace("1,234.5", "1234.5").getBytes(charset));
    }

    @Test
    void onlyMeasurementsChange() throws IOException {
        StringBuilder text = new StringBuilder("time,count,site,small,large\n");
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            text.append(String.format(
                    Locale.ROOT,
                    "%.2f,%d.0,00%d,%s,%.1f\n",
                    1.7e9 + i + random.nextDouble() / 2,
                    i % 7,
                    i % 3,
                    i % 50 == 0 ? "NA" : String.format(Locale.ROOT, "%.3e", 1e-12 * random.nextGaussian()),
                    1e6 * random.nextGaussian()));
        }
        List<String> before = text.toString().lines().toList();
        List<String> after = Files.readAllLines(restored(file("log.csv", text.toString()), 5));
        double[] noise = new double[2];
        for (int row = 1; row < before.size(); row++) {
            String[] a = before.get(row).split(",");
            String[] b = after.get(row).split(",");
            assertThat(Arrays.copyOf(b, 3)).isEqualTo(Arrays.copyOf(a, 3));
            assertThat(b[3].equals("NA")).isEqualTo(a[3].equals("NA"));
            assertThat(b[4]).matches("-?\\d+\\.\\d");
            noise[0] += a[3].equals("NA")
                    ? 0
                    : Math.pow(1e12 * (Double.parseDouble(a[3]) - Double.parseDouble(b[3])), 2) / 2000;
            noise[1] += Math.pow(1e-6 * (Double.parseDouble(a[4]) - Double.parseDouble(b[4])), 2) / 2000;
        }
        assertThat(noise).containsExactly(new double[] {0.001, 0.001}, within(0.0002));
    }

    @Test
    void aTableWithoutAHeaderKeepsItsFirstRowAndCutsByRows() throws IOException {
        Path path = file("bare.csv", "1.5,7\n0.25,8\n4.5,9\n");
        assertThat(values(path)).containsExactly(1.5, 0.25, 4.5);
        assertThat(written(ArrayFile.rows(compressed(path, 64), 1, 2), "cut.tsv"))
                .hasContent("0.25\t8");
    }

    @Test
    void otherArraysBecomePlainColumnsAndNamesStayText() throws IOException {
        assertThat(written(
                        Dataset.of(
                                ArraySource.of("=x", new float[] {0.5f, -2}),
                                ArraySource.of("y", new double[] {1e-9, Double.NaN})),
                        "t.csv"))
                .hasContent("'=x,y\n0.5,1e-9\n-2,NaN");
    }

    @Test
    void anAmbiguousMarkIsRefused() throws IOException {
        assertRefused(file("t.csv", "a;b\nx;1,234\ny;5,678\n"), "line 2, column 2: \"1,234\" is ambiguous");
    }

    @Test
    void aHeaderOfNumbersAndIntegersAsRWritesThemAreNotMeasurements() throws IOException {
        assertThat(values(file("spectra.csv", "sample,400.5,401.5\na,0.25,1\nb,0.5,2\n")))
                .containsExactly(0.25, 0.5);
        assertThat(values(file("r.csv", "account,x\n1e+05,0.25\n101505,0.5\n"))).containsExactly(0.25, 0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"Big\" Joe", "\"open"})
    void quotesThatWouldNotComeBackAreRefused(String cell) throws IOException {
        assertRefused(file("t.csv", "x,name\n0.5,a\n1.5," + cell + "\n2.25,b\n"), "line 3: a quote");
    }

    private List<String> measured(String text, TableOptions options) throws IOException {
        try (ArrayFile file = ArrayFile.open(file("t.csv", text), options)) {
            return ArrayFile.data(file.dataset()).stream()
                    .map(array -> array.info().name() + ":" + array.info().rows())
                    .toList();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "lat,x,v/90.00,0.000,0.5/89.95,0.033,-1/89.90,0.067,7/89.85,0.100,2|v:4",
                "a,b/r0,0.5,1.5/r1,-3,2.25/r2,0.75,1|a:3 b:3",
                "a,b,c,,/0.5,1,1,,/3,1,1,,/0.75,1,1,x,y|a:3",
                "Readings,,/a,b,c/0.5,1,1/3,1,1/0.75,1,1|a:3",
                "Sales, by region/region,2020,2021/n,0.5,1/s,3,1/w,0.75,1|2020:3",
                "a,b,,,/1.5,2,,,/3.1,9,,,note/0.5,1,,,|a:3",
                "userId,sampleID,acid/0.5,0.5,0.5/3,3,3/1,1,1|acid:3",
                "0,0/0.5,1/-3,2|column 1:3",
                "0,1/0.5,1/-3,2|0:2"
            })
    void columnsKeepTheirNamesAndPlacesStayExact(String lines, String expected) throws IOException {
        assertThat(String.join(" ", measured(lines.replace('/', '\n'), TableOptions.DETECT)))
                .isEqualTo(expected);
    }

    @Test
    void aGivenDecimalCommaDoesNotSplitALoneColumn() throws IOException {
        TableOptions comma = TableOptions.DETECT.withDecimalMark(',');
        assertThat(measured("Wert\n19,04\n21,17\n20\n", comma)).containsExactly("Wert:3");
        assertThat(measured("a,b\nx,\"1,5\"\ny,7\n", comma)).containsExactly("b:2");
    }

    @Test
    void aBreakInAQuotedCellIsNotTheLineEnding() throws IOException {
        assertComesBackWhole(file("t.csv", "\"Temp\n(C)\",v\r\n0.5,1\r\n-2,3\r\n"));
        assertThat(Files.readString(restored(file("t.csv", "v\r\r\n0.5\r\r\n"), 64)))
                .isEqualTo("v\r\n\r\n0.5\r\n\r\n");
    }

    @Test
    void longIntegersAreWrittenOnlyIfExactly() throws IOException {
        ArrayInfo info = new ArrayInfo("n", DataType.of(DataType.Kind.SIGNED, 64), 1);
        assertThat(written(
                        Dataset.of(ArraySource.of(
                                info, little(8).putLong((1L << 53) - 1).array())),
                        "t.csv"))
                .hasContent("n\n9007199254740991");
        Dataset huge = Dataset.of(
                ArraySource.of(info, little(8).putLong((1L << 53) + 1).array()));
        assertThatThrownBy(() -> written(huge, "t.csv")).hasMessageContaining("cannot hold row 0");
    }

    @Test
    void arraysThatNoLongerFitTheirTableAreRefused() throws IOException {
        Dataset whole = compressed(file("t.csv", "n,x,y\na,0.5,1.5\nb,7,2\nc,1,9\n"), 64);
        Dataset dropped = new Dataset(whole.arrays().subList(1, 3), whole.metadata());
        assertThatThrownBy(() -> written(dropped, "out.csv")).hasMessageContaining("ArrayFile.select");
        Dataset cut = new Dataset(ArrayFile.rows(whole, 1, 3).arrays(), whole.metadata());
        assertThatThrownBy(() -> written(cut, "out.csv")).hasMessageContaining("ArrayFile.rows");
    }
}
