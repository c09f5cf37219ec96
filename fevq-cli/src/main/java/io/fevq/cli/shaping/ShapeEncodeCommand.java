package io.fevq.cli.shaping;

import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.ArrayFile;
import io.fevq.shaping.Constellation;
import io.fevq.shaping.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "encode",
        description = "Turn any file into blocks of shaped symbols.",
        footer = {"", "Example:", "  fevq shape encode --ask 8 --length 96 --bits 168 message.bin -o symbols.npy"})
public final class ShapeEncodeCommand extends ShapeTask {
    @Parameters(paramLabel = "IN", description = "The file to send.")
    Path input;

    @Option(
            names = {"-o", "--output"},
            order = 10,
            required = true,
            paramLabel = "SYMBOLS.npy",
            description = "The symbols, one block a row.")
    Path output;

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    Outcome run(Constellation set) throws IOException {
        if (output.toString().matches("(?i).*\\.[ct]sv")) {
            throw usage("symbols cannot be read back from a table; write .npy");
        }
        subject = input;
        try (Bar bar = new Bar("encode");
                ArrayFile file = ArrayFile.openRaw(input, DataType.of(DataType.Kind.UNSIGNED, 8), -1)) {
            ArraySource message = file.dataset().arrays().get(0);
            long size = message.info().bytes();
            CRC32C checksum = new CRC32C();
            message.transferTo(0, size, new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
            byte[] trailer = Frame.trailer(checksum);
            long blocks = (8 * (size + trailer.length) + set.blockBits() - 1) / set.blockBits();
            SymbolRows rows = SymbolRows.of(blocks, length, qam != null, (from, to) -> {
                long first = from * set.blockBits() / 8;
                byte[] bytes = new byte[(int) ((to * set.blockBits() + 7) / 8 - first)];
                int own = (int) Math.max(0, Math.min(bytes.length, size - first));
                message.read(Math.min(first, size), bytes, 0, own);
                for (int i = own; i < bytes.length && first + i - size < trailer.length; i++) {
                    bytes[i] = trailer[(int) (first + i - size)];
                }
                int[][] symbols = new int[(int) (to - from)][length];
                IntStream.range(0, symbols.length)
                        .parallel()
                        .forEach(row -> set.map(bytes, (from + row) * set.blockBits() - 8 * first, symbols[row]));
                return symbols;
            });
            ArrayFile.write(bar.following(Dataset.of(rows)), Outputs.checked(output, input, gains), outputs.force);
            return new Outcome()
                    .put("output", output.toString())
                    .put("input_bytes", size)
                    .put("blocks", blocks)
                    .put("block_bits", set.blockBits())
                    .line(input + " -> " + output + ": " + Text.count(size, "byte") + " in "
                            + Text.count(blocks, "block") + " of " + set.blockBits() + " bits");
        }
    }
}
