package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.codec.Compressor;
import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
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
            description = "auto (the default), rotate, none, pca or dct.")
    Transform transform = Transform.AUTO;

    @Option(
            names = "--block-rows",
            order = 22,
            paramLabel = "N",
            description = "Rows in each block; fewer are quicker to fetch and less exact.")
    @Nullable
    Integer blockRows;

    @Option(
            names = "--threads",
            order = 23,
            paramLabel = "N",
            description = "Threads to use (default: all processors).")
    @Nullable
    Integer threads;

    Compressor applyTo(Compressor compressor, InputFlags input) {
        Compressor set = compressor.withEffort(effort).withTransform(transform);
        set = blockRows == null ? set : set.withBlockRows(blockRows);
        set = threads == null ? set : set.withThreads(threads);
        return input.missing == null ? set : set.withMissing(input.missing);
    }
}
