package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.file.Storage;
import io.fevq.codec.parallel.Pipeline;
import java.io.IOException;
import java.util.Arrays;

/** Writes an array's bytes as deflated chunks. */
public final class DeflatedArray {
    /** Whole values of every size from one to eight bytes. */
    private static final int SAMPLE_BYTES = 840 << 7;

    private DeflatedArray() {}

    /** Appends the section to a spool, and returns it. */
    public static Region write(ArraySource source, int threads, Spool spool) throws IOException {
        long bytes = source.info().bytes();
        DataType type = source.info().type();
        int size = type.isNumeric() ? type.valueType().bits() / 8 : 1;
        try (Chunks.Builder chunks = new Chunks.Builder(spool)) {
            Pipeline.run(
                    (bytes + Storage.DEFLATE_CHUNK - 1) / Storage.DEFLATE_CHUNK,
                    threads,
                    1 << 20,
                    () -> new Pipeline.Worker() {
                        private byte[] chunk = new byte[0];

                        @Override
                        public void work(long task) throws IOException {
                            // A source is read in whole values, and those of three bytes straddle the chunks.
                            long from = task * Storage.DEFLATE_CHUNK;
                            long to = Math.min(bytes, from + Storage.DEFLATE_CHUNK);
                            int lead = (int) (from % size);
                            byte[] plain = new byte[(int) (to - from + lead + size - 1) / size * size];
                            source.read(from - lead, plain, 0, plain.length);
                            chunk = Deflate.compress(Arrays.copyOfRange(plain, lead, lead + (int) (to - from)));
                        }

                        @Override
                        public void deliver() throws IOException {
                            chunks.add(chunk);
                        }
                    });
            return chunks.finish();
        }
    }

    /** About the size of the section of a numeric array, from a stretch in its middle. */
    public static long estimate(ArraySource source) throws IOException {
        long bytes = source.info().bytes();
        byte[] plain = new byte[(int) Math.min(bytes, SAMPLE_BYTES)];
        source.read(bytes / SAMPLE_BYTES / 2 * SAMPLE_BYTES, plain, 0, plain.length);
        return (long) ((double) Deflate.compress(plain).length / plain.length * (double) bytes);
    }
}
