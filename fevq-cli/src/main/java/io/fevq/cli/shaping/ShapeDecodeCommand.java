package io.fevq.cli.shaping;

import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.formats.OutputFile;
import io.fevq.shaping.Constellation;
import io.fevq.shaping.Frame;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "decode",
        description =
                "Turn received blocks back into the file. If errors remain, it is still written, and the exit code is 1.",
        footer = {"", "Example:", "  fevq shape decode --ask 8 --length 96 --bits 168 received.npy -o message.bin"})
public final class ShapeDecodeCommand extends ReceiverTask {
    /** A multiple of eight, so that a batch is whole bytes. */
    private static final int BATCH = 512;

    @Option(
            names = {"-o", "--output"},
            order = 9,
            required = true,
            paramLabel = "OUT",
            description = "The file to write.")
    Path output;

    @Override
    Outcome run(Constellation set, Received received, Bar bar) throws IOException {
        try (OutputFile file = outputs.create(output, input, gains)) {
            Frame.Opener frame = new Frame.Opener(file.stream(), set.blockBits());
            byte[] bytes = new byte[BATCH / 8 * set.blockBits()];
            long unused = 0;
            for (long from = 0; from < received.blocks(); from += BATCH) {
                int[][] blocks = received.nearest(from, Math.min(received.blocks(), from + BATCH));
                for (int row = 0; row < blocks.length; row++) {
                    unused += set.demap(blocks[row], bytes, (long) row * set.blockBits()) ? 0 : 1;
                }
                frame.add(bytes, blocks.length * set.blockBits() / 8);
                bar.accept((double) from / (double) received.blocks());
            }
            boolean intact = frame.finish() && unused == 0;
            file.commit();
            if (!intact) {
                warn(input + ": " + output + " is not what was sent, because of noise or flags unlike the sender's; "
                        + unused + " of " + Text.count(received.blocks(), "block")
                        + " fell outside the sequences in use");
            }
            Outcome outcome = new Outcome()
                    .put("output", output.toString())
                    .put("bytes", frame.bytes())
                    .put("blocks", received.blocks())
                    .put("unused_blocks", unused)
                    .put("intact", intact)
                    .line(input + " -> " + output + ": " + Text.count(frame.bytes(), "byte") + " from "
                            + Text.count(received.blocks(), "block") + (intact ? ", intact" : ", with errors"));
            return intact ? outcome : outcome.incomplete();
        }
    }
}
