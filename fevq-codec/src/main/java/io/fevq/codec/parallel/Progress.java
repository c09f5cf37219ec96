package io.fevq.codec.parallel;

import java.util.function.DoubleConsumer;

/** Turns bytes scanned and bytes coded into the fraction of a job that is done. */
public final class Progress {
    private static final double SCAN_SHARE = 0.15;

    private final DoubleConsumer listener;
    private final double bytes;
    private double scanned;
    private double coded;

    public Progress(long jobBytes, DoubleConsumer listener) {
        this.listener = listener;
        bytes = (double) jobBytes + 1;
    }

    public void scanned(long count) {
        scanned += (double) count;
        tell();
    }

    public void coded(long count) {
        coded += (double) count;
        tell();
    }

    /** An array is scanned before it is coded, or not at all. */
    private void tell() {
        listener.accept(Math.min(1, (SCAN_SHARE * Math.max(scanned, coded) + (1 - SCAN_SHARE) * coded) / bytes));
    }

    public void finish() {
        listener.accept(1);
    }
}
