package io.fevq.cli.quantizer;

import io.fevq.knapsack.Solver;
import io.fevq.shaping.Evaluation;
import io.fevq.shaping.Quantizer;
import io.fevq.shaping.QuantizerDesigner;
import io.fevq.shaping.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The designs and measurements behind the paper's tables, each made once. */
final class Experiments {
    /** The paper's lengths. */
    private static final int[] LENGTHS = {32, 64, 128, 256, 512};

    /** Finer than any rounding that the dynamic program is given. */
    private static final int FINE_LAYERS = 1024;

    static final int NO_LIMIT = Integer.MAX_VALUE;

    /** How the costs are set. */
    enum Costs {
        LLOYD_MAX,
        LLOYD_MAX_FINE,
        REESTIMATED
    }

    record Setting(Source source, int length, int levels, double bits, Costs costs) {
        /** The paper's design for Gaussian values. */
        static Setting paper(int length, int levels, double bits) {
            return new Setting(Source.GAUSSIAN, length, levels, bits, Costs.LLOYD_MAX);
        }

        Setting with(Costs other) {
            return new Setting(source, length, levels, bits, other);
        }
    }

    final int values;
    final int[] lengths;
    private final Runnable progress;
    private final Map<Setting, Quantizer> designs = new HashMap<>();
    private final Map<Map.Entry<Setting, Integer>, Evaluation> bySimplex = new HashMap<>();

    /** The quick form takes fewer values and leaves out the two longest blocks. */
    Experiments(boolean quick, Runnable progress) {
        values = quick ? SourceFlags.VALUES / 20 : SourceFlags.VALUES;
        lengths = quick ? Arrays.copyOf(LENGTHS, 3) : LENGTHS;
        this.progress = progress;
    }

    double[] fresh(Source source) {
        return source.sample(values, SourceFlags.EVALUATION_SEED);
    }

    Quantizer design(Setting setting) {
        // Each design holds megabytes of tables, and is rarely needed again once a few others were made.
        if (!designs.containsKey(setting) && designs.size() > 3) {
            designs.clear();
        }
        return designs.computeIfAbsent(setting, absent -> {
            QuantizerDesigner designer = QuantizerDesigner.of(setting.length, setting.levels, setting.bits)
                    .withCostLayers(setting.costs == Costs.LLOYD_MAX_FINE ? FINE_LAYERS : 0);
            return (setting.costs == Costs.REESTIMATED ? designer : designer.withLloydMaxCosts())
                    .design(setting.source.sample(values, SourceFlags.DESIGN_SEED));
        });
    }

    Evaluation evaluate(Setting setting, Solver solver) {
        Evaluation result = design(setting).evaluate(fresh(setting.source), solver);
        progress.run();
        return result;
    }

    Evaluation simplex(Setting setting, int maxPivots) {
        return bySimplex.computeIfAbsent(
                Map.entry(setting, maxPivots),
                absent -> evaluate(setting, Solver.simplex(maxPivots).counting()));
    }
}
