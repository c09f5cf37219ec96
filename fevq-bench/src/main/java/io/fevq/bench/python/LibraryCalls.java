package io.fevq.bench.python;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** The Java side of the Python package's race: prints the fewest seconds in which a file of floats is compressed, and decompressed. */
public final class LibraryCalls {
    private static final int WIDTH = 384;
    private static final int ROUNDS = 9;

    private LibraryCalls() {}

    /** Takes the file's path. */
    public static void main(String[] args) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(args[0]))).order(ByteOrder.LITTLE_ENDIAN);
        float[] values = new float[bytes.remaining() / Float.BYTES];
        bytes.asFloatBuffer().get(values);
        Dataset data = Dataset.of(ArraySource.of("", values, values.length / WIDTH, WIDTH));
        long compressing = Long.MAX_VALUE;
        long decompressing = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atBits(4).withThreads(1).compress(data, out);
            byte[] file = out.toByteArray();
            long middle = System.nanoTime();
            FevqFile.open(file).withThreads(1).array().toFloats();
            compressing = Math.min(compressing, middle - start);
            decompressing = Math.min(decompressing, System.nanoTime() - middle);
        }
        System.out.println((double) compressing / 1e9 + " " + (double) decompressing / 1e9);
    }
}
