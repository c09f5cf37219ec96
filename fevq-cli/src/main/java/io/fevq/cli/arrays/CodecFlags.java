package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Task;
import io.fevq.codec.Compressor;
import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.Importance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to code arrays, whatever the budget. */
final class CodecFlags {
    @Option(names = "--effort", order = 20, paramLabel = "LEVEL", description = "fast, default or best.")
    Effort effort = Effort.DEFAULT;

    @Option(
            names = "--transform",
            order = 21,
            paramLabel = "NAME",
            description = "auto (the default), rotate, none, pca, dct or wavelet.")
    Transform transform = Transform.AUTO;

    @Option(
            names = "--block-rows",
            order = 22,
            paramLabel = "N",
            description = "Rows in each block; fewer are quicker to fetch and less exact. Implies --even.")
    @Nullable
    Integer blockRows;

    @Option(
            names = "--even",
            order = 23,
            description = "Give every block of an array the same bytes, not what it needs.")
    boolean even;

    @Option(
            names = "--relative",
            order = 24,
            paramLabel = "AXIS",
            description = "Judge each slice along this axis against its own spread.")
    @Nullable
    Integer relative;

    @Option(
            names = "--exact",
            order = 25,
            paramLabel = "GLOB",
            description = "Keep the arrays or columns that match exact. May be repeated.")
    List<String> exact = new ArrayList<>();

    @Option(
            names = "--threads",
            order = 26,
            paramLabel = "N",
            description = "Threads to use (default: all processors).")
    @Nullable
    Integer threads;

    Compressor applyTo(Compressor compressor, InputFlags input) {
        Compressor set = compressor.withEffort(effort).withTransform(transform);
        set = blockRows == null ? set : set.withBlockRows(blockRows);
        set = even ? set.withEvenBlocks() : set;
        set = relative == null ? set : set.withRelativeAxis(relative);
        set = threads == null ? set : set.withThreads(threads);
        return input.missing == null ? set : set.withMissing(input.missing);
    }

    /** The weights, with the globs of {@code --exact} in front. */
    Importance over(Importance weights) {
        Importance all = weights;
        for (String glob : exact) {
            all = all.withExact(glob);
        }
        return all;
    }

    /** Warns of each glob that fits nothing in the file. */
    static void warnOfSlips(Importance weights, ArrayFile file, Task task) {
        List<String> names = new ArrayList<>(file.keptColumns().keySet());
        file.dataset().arrays().forEach(array -> names.add(array.info().name()));
        weights.unmatched(names).forEach(task::warn);
    }
}
