package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import java.util.function.DoubleConsumer;

/** Turns bytes scanned and bytes coded into the fraction of a job that is done. */
public final class Progress {
    private static final double SCAN_SHARE = 0.15;

    private final DoubleConsumer listener;
    private final double bytes;
    private double scanned;
    private double coded;

    public Progress(Dataset dataset, DoubleConsumer listener) {
        this.listener = listener;
        long sum = 1;
        for (ArraySource array : dataset.arrays()) {
            sum += array.info().bytes();
        }
        bytes = (double) sum;
    }

    public void scanned(long count) {
        scanned += (double) count;
        listener.accept(SCAN_SHARE * scanned / bytes);
    }

    public void coded(long count) {
        coded += (double) count;
        listener.accept(SCAN_SHARE + (1 - SCAN_SHARE) * coded / bytes);
    }

    public void finish() {
        listener.accept(1);
    }
}
