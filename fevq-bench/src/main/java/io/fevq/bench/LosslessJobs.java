package io.fevq.bench;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.FevqFile;
import io.fevq.formats.ArrayFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;

/** A WAV file coded without loss, by us and by the flac program. Both read the file for each run; flac is charged for its start and its MD5 sum. */
final class LosslessJobs {
    private LosslessJobs() {}

    static Job ours(Path wav, long values, boolean encode) throws IOException {
        byte[] coded = compress(wav);
        return encode
                ? new Job((double) values, () -> compress(wav), () -> inWords(coded, values))
                : new Job((double) values, () -> {
                    try (FevqFile file = FevqFile.open(coded)) {
                        ArraySource samples =
                                ArrayFile.data(file.withThreads(1).dataset()).get(0);
                        byte[] bytes = new byte[Math.toIntExact(samples.info().bytes())];
                        samples.read(0, bytes, 0, bytes.length);
                        return bytes;
                    }
                });
    }

    private static byte[] compress(Path wav) throws IOException {
        try (ArrayFile file = ArrayFile.open(wav)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atMaxError(0).withThreads(1).compress(file.dataset(), out);
            return out.toByteArray();
        }
    }

    static Job flac(Path wav, long values, boolean encode) throws IOException {
        Callable<byte[]> compress = () -> flac("-8", wav);
        byte[] coded = flac("-8", wav);
        Path saved = Files.write(Files.createTempFile("fevq-bench", ".flac"), coded);
        saved.toFile().deleteOnExit();
        return encode
                ? new Job((double) values, compress, () -> inWords(coded, values))
                : new Job((double) values, () -> flac("--decode", saved));
    }

    private static byte[] flac(String mode, Path file) throws IOException {
        Process process = new ProcessBuilder(
                        "flac",
                        mode,
                        "--totally-silent",
                        "--no-padding",
                        "--no-seektable",
                        "--stdout",
                        file.toAbsolutePath().toString())
                .start();
        byte[] output = process.getInputStream().readAllBytes();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("flac " + mode + " failed on " + file);
        }
        return output;
    }

    private static String inWords(byte[] coded, long values) {
        return String.format(Locale.ROOT, "%.2f bits", 8.0 * coded.length / (double) values);
    }
}
