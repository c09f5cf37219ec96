package io.fevq.cli.quantizer;

import io.fevq.cli.common.Task;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Page;
import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import io.fevq.knapsack.Counts;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "reproduce",
        description = "Repeat the paper's experiments, and write CSV files and one HTML page.",
        footer = {"", "Example:", "  fevq quantizer reproduce --quick -o results"})
public final class ReproduceCommand extends Task {
    private static final String PAGE = "index.html";
    private static final List<String> FILES = List.of(
            "table1.csv",
            "table2.csv",
            "table3.csv",
            "figure2.csv",
            "figure3.csv",
            "figure4-additions.csv",
            "figure4-comparisons.csv",
            "rounding.csv",
            "laplacian.csv",
            "codec.csv",
            PAGE);

    /** About how many measurements each form makes, for the progress bar. */
    private static final int QUICK_STEPS = 55;

    private static final int FULL_STEPS = 92;

    @Option(
            names = {"-o", "--output"},
            order = 1,
            required = true,
            paramLabel = "DIR",
            description = "The folder to write into.")
    Path folder;

    @Option(names = "--quick", order = 2, description = "Use a twentieth of the values, and blocks of up to 128.")
    boolean quick;

    @Mixin
    Outputs outputs = new Outputs();

    /** In the order of {@link #FILES}. */
    private final List<OutputFile> files = new ArrayList<>();

    private final Page page = new Page("Fixed-rate entropy-coded vector quantisation, reproduced");
    private int written;

    @Override
    protected Outcome run() throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new FormatException(folder.toString(), "it is a file, not a folder");
        }
        folder = folder.endsWith(".") && folder.getParent() != null ? folder.getParent() : folder;
        if (!Files.exists(folder)) {
            // This only removes a folder that is still empty, as after an interrupt.
            Files.createDirectories(folder);
            folder.toFile().deleteOnExit();
        }
        try (Bar bar = new Bar("reproduce")) {
            for (String name : FILES) {
                files.add(outputs.create(folder.resolve(name)));
            }
            AtomicInteger steps = new AtomicInteger();
            report(new Experiments(
                    quick,
                    () -> bar.accept(
                            Math.min(1, (double) steps.incrementAndGet() / (quick ? QUICK_STEPS : FULL_STEPS)))));
            page.writeTo(files.get(written).stream());
            Outputs.commit(files.toArray(OutputFile[]::new));
            return new Outcome()
                    .put("output", folder.toString())
                    .put("files", FILES)
                    .put("seconds", bar.seconds())
                    .line("open " + folder.resolve(PAGE) + "; " + (FILES.size() - 1) + " CSV files are beside it ("
                            + Text.fixed(bar.seconds(), 0) + " s)");
        } finally {
            for (OutputFile file : files) {
                file.close();
            }
        }
    }

    private void report(Experiments experiments) throws IOException {
        PaperTables tables = new PaperTables(experiments);
        PaperFigures figures = new PaperFigures(experiments);
        page.element(
                "p",
                "The experiments of A. K. Khandani, IEE Proceedings Communications, 1999, DOI 10.1049/ip-com:19990133. Each quantiser is designed on "
                        + Text.count(experiments.values)
                        + " values and tested on as many others. Rates are counted exactly and never exceed the nominal one. Operations are for each value, words and states for each block, and SNRs in decibels."
                        + (quick
                                ? " This is the quick form: its figures are rough, and blocks above 128 are left out."
                                : ""));
        table(
                "Table 1: the simplex method at 2.5 bits",
                "Each grey figure is the paper's, and ours follows it. Our words include the working arrays as well as the distances.",
                tables.simplex(1));
        table("Table 2: the simplex method at 1.5 bits", "Blocks of 128 values.", tables.simplex(2));
        table(
                "Table 3: dynamic programming at 2.5 bits",
                "Costs are rounded to so many steps, and every plan stays within the true budget.",
                tables.dynamicProgram());
        figure("Figure 2: how often each operation occurs", figures.operations());
        figure("Figure 3: SNR against block length", figures.snr());
        figure("Figure 4: additions against block length", figures.work(Counts.Kind.ADDITIONS));
        figure("Figure 4: comparisons against block length", figures.work(Counts.Kind.COMPARISONS));
        table(
                "What rounding the linear program loses",
                "The simplex method rounds to the feasible side, lp then spends what is left, and exact finds the nearest member. The last column re-estimates the costs too.",
                tables.rounding(Source.GAUSSIAN));
        table(
                "The Laplacian source",
                "The same measurements. An odd number of levels puts one at the peak.",
                tables.rounding(Source.LAPLACIAN));
        table(
                "The trellis codec at the same rates",
                "Whole files, with their headers and checksums. On Gaussian values nothing can pass 9.03 dB at 1.5 bits, or 15.05 dB at 2.5.",
                tables.codec());
    }

    private void table(String title, String remark, Sheet sheet) throws IOException {
        page.element("h2", title).element("p", remark).table(sheet);
        sheet.writeCsv(files.get(written++).stream());
    }

    private void figure(String title, PaperFigures.Figure figure) throws IOException {
        page.element("h2", title).chart(figure.chart(), title);
        figure.points().writeCsv(files.get(written++).stream());
    }
}
