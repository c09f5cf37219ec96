package io.fevq.cli.arrays;

import io.fevq.cli.common.Saved;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.FevqFile;
import io.fevq.codec.StoredArray;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show what a .fevq file holds and where its bytes go, or describe a model.",
        footer = {"", "Example:", "  fevq inspect weights.fevq"})
public final class InspectCommand extends Task {
    @Parameters(paramLabel = "IN", description = "The .fevq file, or a .fevqm model.")
    Path input;

    @Override
    protected Object subject() {
        return input;
    }

    static Outcome describe(ArrayInfo info) {
        return new Outcome()
                .put("name", info.name())
                .put("shape", info.shape())
                .put("dtype", info.type().name());
    }

    @Override
    protected Outcome run() throws IOException {
        if (FileNames.extension(input).equals("fevqm")) {
            return ModelSummary.addTo(
                    new Outcome().line(input + ": a vector model"), Saved.model(input), Files.size(input));
        }
        try (FevqFile file = FevqFile.open(Saved.seekable(input))) {
            List<Outcome> arrays = new ArrayList<>();
            List<List<String>> rows = new ArrayList<>();
            rows.add(List.of(
                    "array",
                    "type",
                    "shape",
                    "method",
                    "blocks",
                    "values each",
                    "bytes each",
                    "model",
                    "mask",
                    "data",
                    "bits"));
            long sections = 0;
            for (StoredArray array : file.arrays()) {
                ArrayInfo info = array.info();
                long bytes = array.modelBytes() + array.maskBytes() + array.dataBytes();
                double bits = 8 * (double) bytes / (double) info.values();
                sections += bytes;
                LongSummaryStatistics sizes = array.blockSizes();
                arrays.add(describe(info)
                        .put("method", array.method())
                        .put("blocks", array.blocks())
                        .put("block_values", array.blockValues())
                        .put("block_bytes", array.blockBytes())
                        .put("even", array.hasEvenBlocks())
                        .put("least_block_bytes", sizes.getCount() == 0 ? 0 : sizes.getMin())
                        .put("most_block_bytes", sizes.getCount() == 0 ? 0 : sizes.getMax())
                        .put("index_bytes", array.hasEvenBlocks() ? 0 : array.dataBytes() - sizes.getSum())
                        .put("model_bytes", array.modelBytes())
                        .put("mask_bytes", array.maskBytes())
                        .put("data_bytes", array.dataBytes())
                        .put("bytes", bytes)
                        .put("bits_per_value", bits));
                rows.add(List.of(
                        Text.name(info),
                        info.type().name(),
                        Text.shape(info),
                        array.method(),
                        Text.count(array.blocks()),
                        Text.count(array.blockValues()),
                        Text.count(array.blockBytes())
                                + (array.hasEvenBlocks()
                                        ? ""
                                        : " (" + Text.count(sizes.getMin()) + " to " + Text.count(sizes.getMax())
                                                + ")"),
                        Text.count(array.modelBytes()),
                        Text.count(array.maskBytes()),
                        Text.count(array.dataBytes()),
                        Text.fixed(bits, 3)));
            }
            long checksums = file.bytes() - file.headerBytes() - sections;
            long values = ArrayFile.data(file.dataset()).stream()
                    .mapToLong(array -> array.info().values())
                    .sum();
            boolean folder = ArrayFile.isFolder(file.dataset());
            String format = folder ? "folder" : ArrayFile.extension(file.dataset());
            Outcome metadata = new Outcome();
            file.dataset().metadata().forEach(metadata::put);
            return new Outcome()
                    .put("version", file.version())
                    .put("format", format)
                    .put("bytes", file.bytes())
                    .put("values", values)
                    .put("bits_per_value", 8 * (double) file.bytes() / (double) values)
                    .put("header_bytes", file.headerBytes())
                    .put("checksum_bytes", checksums)
                    .put("metadata", metadata)
                    .put("arrays", arrays)
                    .line(input + ": format version " + file.version() + ", restores to " + (folder ? "a " : ".")
                            + format)
                    .line(Text.count(file.bytes()) + " bytes: " + Text.count(file.headerBytes()) + " header, "
                            + Text.count(sections) + " arrays, " + Text.count(checksums) + " checksums")
                    .line("")
                    .table(4, rows);
        }
    }
}
