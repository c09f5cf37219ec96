package io.fevq.codec.search;

import io.fevq.codec.kernel.Log2;
import java.nio.ByteBuffer;

/**
 * What a block's bits would buy, by reverse water-filling over its coefficients' variances. A <em>level</em> is the base-2 logarithm of the error variance that the coded coefficients are left with. Reused.
 */
public final class RateCurve {
    /** Variances within an octave share a part, and parts beyond this many join the last. */
    private static final int MAX_PARTS = 128;

    /** The most that {@link #write} writes. */
    public static final int MAX_BYTES = 4 * Integer.BYTES + 2 * Float.BYTES * MAX_PARTS;

    /** What a coded value takes beyond the rate-distortion bound, which is half a decibel. */
    private static final double GAP_BITS = 0.09;

    private static final int BISECTIONS = 18;

    /** No block is worth coding this many octaves of variance under its loudest part. */
    public static final int DEPTH = 160;

    private final float[] lengths = new float[MAX_PARTS];
    private final float[] logs = new float[MAX_PARTS];

    /** Each part's variance over the largest. */
    private final double[] shares = new double[MAX_PARTS];

    private int parts;
    private int live;
    private int fixedBits;
    private int mostBits;
    private double top;

    /**
     * Starts a curve. Without parts it is that of a block which is exact in no bytes.
     *
     * @param fixedBits what any code of the block spends on its header and side information
     * @param mostBits the most that the coder can use for each value
     */
    public void start(int live, int fixedBits, int mostBits) {
        this.live = live;
        this.fixedBits = fixedBits;
        this.mostBits = mostBits;
        parts = 0;
    }

    /** Adds coefficients of a variance, given by its logarithm. */
    public void add(int length, double logVariance) {
        int part = 0;
        while (part < parts && part < MAX_PARTS - 1 && Math.floor(logs[part]) != Math.floor(logVariance)) {
            part++;
        }
        if (part == parts) {
            lengths[parts] = 0;
            logs[parts++] = (float) logVariance;
        }
        lengths[part] += length;
        logs[part] += (float) ((logVariance - logs[part]) * length / lengths[part]);
    }

    /** Ends the adding. */
    public void finish() {
        top = Double.NEGATIVE_INFINITY;
        for (int part = 0; part < parts; part++) {
            top = Math.max(top, logs[part]);
        }
        for (int part = 0; part < parts; part++) {
            shares[part] = Log2.pow(logs[part] - top);
        }
    }

    public boolean isSilent() {
        return parts == 0;
    }

    public int live() {
        return live;
    }

    /** The level at which nothing is coded. */
    public double top() {
        return top;
    }

    /** The most bits that are of any use. */
    public double mostBits() {
        return isSilent() ? 0 : fixedBits + (double) mostBits * live;
    }

    public double bits(double level) {
        double sum = fixedBits;
        for (int part = 0; part < parts; part++) {
            double above = logs[part] - level;
            sum += above <= 0 ? 0 : lengths[part] * (above / 2 + (above < 1 ? above : 1) * GAP_BITS);
        }
        return sum;
    }

    /** The logarithm of the block's sum of squared errors. */
    public double logError(double level) {
        double ceiling = Log2.pow(Math.max(Math.min(level - top, 0), -2 * DEPTH));
        double sum = 0;
        for (int part = 0; part < parts; part++) {
            sum += lengths[part] * (shares[part] < ceiling ? shares[part] : ceiling);
        }
        return Log2.of(sum) + top;
    }

    /** The level at which the block takes so many bits. */
    public double levelFor(double bits) {
        double low = top - DEPTH;
        double high = top;
        for (int round = 0; round < BISECTIONS; round++) {
            double middle = (low + high) / 2;
            if (bits(middle) > bits) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    public void write(ByteBuffer out) {
        out.putInt(live).putInt(fixedBits).putInt(mostBits).putInt(parts);
        for (int part = 0; part < parts; part++) {
            out.putFloat(lengths[part]).putFloat(logs[part]);
        }
    }

    public void read(ByteBuffer in) {
        start(in.getInt(), in.getInt(), in.getInt());
        parts = in.getInt();
        for (int part = 0; part < parts; part++) {
            lengths[part] = in.getFloat();
            logs[part] = in.getFloat();
        }
        finish();
    }
}
