package io.fevq.cli.allocation;

import io.fevq.cli.common.Quantity;
import io.fevq.cli.common.SolverFlags;
import io.fevq.cli.common.TableFlags;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.formats.FormatException;
import io.fevq.formats.OptionTable;
import io.fevq.formats.OutputFile;
import io.fevq.formats.Table;
import io.fevq.formats.TableWriter;
import io.fevq.knapsack.Counts;
import io.fevq.knapsack.Frontier;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Pick one option per group so that the total loss is least, or the value greatest, within a budget.",
        footer = {"", "Example:", "  fevq allocate options.csv --budget 4.5GB -o plan.csv"})
public final class AllocateCommand extends Task {
    private static final int LISTED_GROUPS = 40;

    @Parameters(
            paramLabel = "OPTIONS.csv",
            description = "CSV or TSV with group, option, cost, and loss or value; - for standard input.")
    Path input;

    @Option(
            names = "--budget",
            order = 1,
            required = true,
            paramLabel = "B",
            converter = Quantity.class,
            description = "The most the plan may cost, such as 0.3 or 4.5GB.")
    BigDecimal budget;

    @Option(
            names = {"-o", "--output"},
            order = 2,
            paramLabel = "PLAN.csv",
            description = "Write the chosen rows, with all their columns.")
    @Nullable
    Path output;

    @Option(names = "--optional", order = 3, description = "Let a group take nothing, at no cost and no loss or value.")
    boolean optional;

    @Option(
            names = "--frontier",
            order = 4,
            paramLabel = "F.csv",
            description = "Write the best objective at every budget.")
    @Nullable
    Path frontier;

    @Option(names = "--plot", order = 5, paramLabel = "F.svg", description = "Draw the frontier and the chosen plan.")
    @Nullable
    Path plot;

    @Option(
            names = "--pin",
            order = 6,
            paramLabel = "GROUP=OPTION",
            description = "Make a group take that option. May be repeated.")
    List<String> pins = new ArrayList<>();

    @Option(
            names = "--tie",
            order = 7,
            paramLabel = "COL",
            description = "Groups that share a non-empty cell in this column take the same option.")
    @Nullable
    String tie;

    @Option(names = "--group", order = 20, paramLabel = "COL", description = "The column of groups.")
    String group = "group";

    @Option(names = "--option", order = 21, paramLabel = "COL", description = "The column of options.")
    String option = "option";

    @Option(names = "--cost", order = 22, paramLabel = "COL", description = "The column of costs.")
    String cost = "cost";

    @Option(
            names = "--minimize",
            order = 23,
            paramLabel = "COL",
            description = "The column to minimise (default: loss).")
    @Nullable
    String minimize;

    @Option(
            names = "--maximize",
            order = 24,
            paramLabel = "COL",
            description = "The column to maximise (default: value).")
    @Nullable
    String maximize;

    @Mixin
    SolverFlags solving = new SolverFlags();

    @Mixin
    TableFlags reading = new TableFlags();

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected Object subject() {
        return input;
    }

    @Override
    protected Outcome run() throws IOException {
        if (minimize != null && maximize != null) {
            throw usage("give only one of --minimize and --maximize");
        }
        Solver solver = solving.counts() ? solving.solver(this).counting() : solving.solver(this);
        List<String> expected = List.of(group, option, cost);
        try (OutputFile planFile = outputs.createIfAsked(output, input);
                OutputFile frontierFile = outputs.createIfAsked(frontier, input);
                OutputFile plotFile = outputs.createChartIfAsked(plot, input);
                Table table = FileNames.isPiped(input)
                        ? Table.open(System.in, FileNames.nameOf(input), reading.options(this), expected)
                        : Table.open(input, reading.options(this), expected)) {
            OptionTable.Names names = namesIn(table);
            if (optional && !names.maximize()) {
                warn("with --optional a group that takes nothing has no loss, so only negative losses will be chosen");
            }
            OptionTable all = new OptionTable(table, names, optional);
            OptionTable options =
                    pins.isEmpty() && tie == null ? all : all.constrained(pinsAmong(Set.copyOf(all.groups())), tie);
            boolean inBytes =
                    spec.findOption("--budget").stringValues().stream().anyMatch(typed -> typed.matches("(?i).*b\\s*"));
            budget = inBytes ? options.costOfBytes(budget) : budget;
            Solution solution = solver.solve(options.problem(), budget);
            Outcome outcome = summary(solution, names, options.groups().size())
                    .put("output", output == null ? null : output.toString());
            if (planFile != null) {
                writePlan(table, options, solution, planFile);
                outcome.line("plan       " + output);
            } else {
                list(options, solution, outcome);
            }
            if (frontierFile != null || plotFile != null) {
                FrontierReport report = new FrontierReport(Frontier.of(options.problem()), names);
                report.write(solution, frontierFile, plotFile, outcome);
            }
            Outputs.commit(planFile, frontierFile, plotFile);
            return outcome;
        }
    }

    /** A name may hold an equals sign too, so a pin is cut where that leaves a group's name. */
    private Map<String, String> pinsAmong(Set<String> groups) {
        Map<String, String> pinned = new LinkedHashMap<>();
        for (String pin : pins) {
            int cut = IntStream.range(0, pin.length())
                    .filter(i -> pin.charAt(i) == '='
                            && groups.contains(pin.substring(0, i).strip()))
                    .findFirst()
                    .orElse(pin.indexOf('='));
            String wanted = pin.substring(cut + 1).strip();
            if (cut < 0
                    || !pinned.computeIfAbsent(pin.substring(0, cut).strip(), key -> wanted)
                            .equals(wanted)) {
                throw usage("--pin takes GROUP=OPTION, and one option for each group, not " + pin);
            }
        }
        return pinned;
    }

    private OptionTable.Names namesIn(Table table) throws FormatException {
        if (minimize != null || maximize != null) {
            return new OptionTable.Names(
                    group,
                    option,
                    cost,
                    maximize != null ? maximize : Objects.requireNonNull(minimize),
                    maximize != null);
        }
        return OptionTable.Names.of(table, group, option, cost);
    }

    private Outcome summary(Solution solution, OptionTable.Names names, int groups) {
        BigDecimal objective = names.maximize() ? solution.objective().negate() : solution.objective();
        BigDecimal bound = names.maximize() ? solution.bound().negate() : solution.bound();
        BigDecimal gap = objective.subtract(bound).abs();
        BigDecimal spent = solution.cost();
        BigDecimal unspent = budget.subtract(spent).stripTrailingZeros();
        boolean proven = gap.signum() == 0;
        Outcome outcome = new Outcome()
                .put("status", proven ? "optimal" : "feasible")
                .put("method", solving.name())
                .put("sense", names.maximize() ? "maximize" : "minimize")
                .put("objective", objective)
                .put("cost", spent)
                .put("budget", budget)
                .put("unspent", unspent)
                .put("bound", bound)
                .put("gap", gap)
                .put("marginal_value", solution.multiplier())
                .put("groups", groups);
        solution.counts().ifPresent(counts -> {
            Outcome counted = new Outcome();
            Stream.of(Counts.Kind.values())
                    .forEach(kind -> counted.put(kind.name().toLowerCase(Locale.ROOT), counts.get(kind)));
            outcome.put("counts", counted);
        });
        return outcome.line("status     "
                        + (proven
                                ? "optimal, proven"
                                : "feasible; no plan is better by more than " + Text.significant(gap.doubleValue(), 3)))
                .line("objective  " + objective.toPlainString() + " (total " + names.objective() + " of "
                        + Text.count(groups, "group") + ")")
                .line("cost       " + spent.toPlainString() + " of "
                        + budget.stripTrailingZeros().toPlainString() + ", " + unspent.toPlainString() + " unspent")
                .line("marginal   one more unit of budget is worth about "
                        + Text.significant(solution.multiplier(), 4));
    }

    private void writePlan(Table table, OptionTable options, Solution solution, OutputFile file) throws IOException {
        TableWriter writer = table.writerLike(
                file.stream(), output != null && FileNames.extension(output).equals("tsv"));
        writer.write(table.header());
        options.forEachChosen(
                solution,
                (number, row) -> writer.write(IntStream.range(0, table.header().size())
                        .mapToObj(row::text)
                        .toList()));
        writer.flush();
    }

    private void list(OptionTable options, Solution solution, Outcome outcome) throws IOException {
        List<String> groups = options.groups();
        if (!json && groups.size() > LISTED_GROUPS) {
            outcome.line("give -o PLAN.csv or --json to see the choices");
            return;
        }
        List<Optional<String>> chosen = options.choices(solution);
        Iterable<Outcome> choices = () -> IntStream.range(0, chosen.size())
                .mapToObj(number -> new Outcome()
                        .put("group", groups.get(number))
                        .put("option", chosen.get(number).orElse(null)))
                .iterator();
        outcome.put("choices", choices);
        if (!json) {
            List<List<String>> rows = new ArrayList<>(List.of(List.of(group, option)));
            for (int number = 0; number < chosen.size(); number++) {
                rows.add(List.of(groups.get(number), chosen.get(number).orElse("(nothing)")));
            }
            outcome.line("").table(2, rows);
        }
    }
}
