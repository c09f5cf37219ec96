package io.fevq.cli.allocation;

import io.fevq.chart.Chart;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.formats.OptionTable;
import io.fevq.formats.OutputFile;
import io.fevq.formats.TableWriter;
import io.fevq.knapsack.Frontier;
import io.fevq.knapsack.Solution;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A frontier as a table and as a chart, in the user's own terms. */
record FrontierReport(Frontier frontier, OptionTable.Names names) {
    private static final int DRAWN_POINTS = 1000;

    void write(Solution chosen, @Nullable OutputFile table, @Nullable OutputFile plot, Outcome outcome)
            throws IOException {
        List<Frontier.Point> points = frontier.points();
        outcome.put("frontier_points", points.size())
                .put("frontier_complete", frontier.isComplete())
                .line("frontier   " + Text.count(points.size(), "point")
                        + (frontier.isComplete() ? "" : ", only the corners of its convex hull"));
        if (table != null) {
            TableWriter writer = new TableWriter(table.stream());
            writer.write(List.of(names.cost(), names.objective()));
            for (Frontier.Point point : points) {
                writer.write(List.of(
                        point.cost().toPlainString(), objective(point.loss()).toPlainString()));
            }
            writer.flush();
        }
        if (plot != null) {
            int drawn = Math.min(points.size(), DRAWN_POINTS);
            List<Frontier.Point> shown = IntStream.range(0, drawn)
                    .mapToObj(i -> points.get((int) ((long) i * (points.size() - 1) / Math.max(1, drawn - 1))))
                    .toList();
            double[] costs = shown.stream()
                    .mapToDouble(point -> point.cost().doubleValue())
                    .toArray();
            double[] objectives = shown.stream()
                    .mapToDouble(point -> objective(point.loss()).doubleValue())
                    .toArray();
            new Chart(
                            "Best " + names.objective() + " at each budget",
                            "total " + names.cost(),
                            "total " + names.objective())
                    .add("frontier", frontier.isComplete() ? Chart.Style.STEPS : Chart.Style.LINE, costs, objectives)
                    .add(
                            "chosen plan",
                            Chart.Style.POINTS,
                            new double[] {chosen.cost().doubleValue()},
                            new double[] {objective(chosen.objective()).doubleValue()})
                    .writeTo(plot.stream());
        }
    }

    private BigDecimal objective(BigDecimal loss) {
        return names.maximize() ? loss.negate() : loss;
    }
}
