package io.fevq.codec;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Calls at the same time share the heap. They run in a JVM of their own, whose heap is small. */
class ManyCallsTest {
    private static final int CALLS = 16;

    /** A grid of doubles with stripes of the largest size, made up as it is read. */
    private record Ripples(ArrayInfo info) implements ArraySource {
        @Override
        public void read(long position, byte[] into, int offset, int length) {
            ByteBuffer out = ByteBuffer.wrap(into, offset, length).order(LITTLE_ENDIAN);
            for (long i = position / Double.BYTES; out.hasRemaining(); i++) {
                out.putDouble((i * 0x9E3779B97F4A7C15L >> 60) + (double) (i % 1000));
            }
        }
    }

    public static void main(String[] args) throws Exception {
        ArraySource grid = new Ripples(new ArrayInfo("", DataType.FLOAT64, 128, 32768));
        Callable<Report> call = () -> Compressor.atBits(2)
                .withEffort(Effort.FAST)
                .withTransform(Transform.DCT)
                .withThreads(8)
                .compress(Dataset.of(grid), OutputStream.nullOutputStream());
        ExecutorService pool = Executors.newFixedThreadPool(CALLS);
        try {
            for (Future<Report> report : pool.invokeAll(Collections.nCopies(CALLS, call))) {
                System.out.println(report.get());
            }
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void sixteenFitIn512Megabytes() throws Exception {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ManyCallsTest.class.getName())
                .redirectErrorStream(true)
                .start();
        List<String> lines = java.inputReader()
                .lines()
                .filter(line -> !line.startsWith("WARNING"))
                .toList();
        assertThat(java.waitFor()).as("%s", lines).isZero();
        assertThat(lines).hasSize(CALLS).containsOnly(lines.get(0));
    }
}
