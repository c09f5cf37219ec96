package io.fevq.codec.kernel;

/**
 * The loops where the time goes. Every implementation gives the same bits, so the order of float operations is part
 * of each method's contract; {@link ScalarKernels} is the specification.
 */
public interface Kernels {
    /** How many interleaved sequences a long block is coded as, whatever the machine's vector width. */
    int LANES = 16;

    /** The values that {@link #mixTile} works on. */
    int TILE = 1024;

    /** Search targets are fixed-point numbers with this many units to one step. */
    int TARGET_ONE = 128;

    /** The bits that {@link #pairTokens} gives each symbol. */
    int PAIR_FIELD_BITS = 5;

    /** The kernels to use for a job of about this many values. */
    static Kernels forWork(long values) {
        return KernelChoice.forWork(values);
    }

    String name();

    /** The largest magnitude; NaN if there is one. */
    float peak(float[] values, int from, int count);

    /** Finds the least and the greatest {@link #rank} of some values, and how many of them are zero, into the first three places of the result. */
    void survey(float[] values, int count, int[] result);

    /** Raises values under the first {@link #rank} to it, and lowers those over the second. */
    void clamp(float[] values, int count, int low, int high);

    /** Turns a float's bits into a number that orders as floats do, with NaNs at both ends, and such a number back into the bits. */
    static int rank(int bits) {
        return bits ^ bits >> 31 >>> 1;
    }

    /** {@code values[to + i] += factor * (values[first + i] + values[second + i])}. The target overlaps neither source. */
    void lift(float[] values, int to, int first, int second, int count, float factor);

    /** The sum of {@code a[i] * b[i + lag]}: sixteen interleaved partial sums, added in order, then the remainder. */
    float dot(float[] a, float[] b, int from, int lag, int count);

    /** The same at a lag of zero. */
    default float dot(float[] a, float[] b, int from, int count) {
        return dot(a, b, from, 0, count);
    }

    /** The sum of squares. */
    default float energy(float[] values, int from, int count) {
        return dot(values, values, from, count);
    }

    /** Multiplies rows by a matrix into {@link Matrix#storage}, each sum in rising order. Entry k of row r is at {@code r * rowStride + k * step}. */
    void multiply(float[] left, int rowStride, int step, int rows, Matrix right, float[] out);

    /** Runs the steps, in order or backwards, on rows of so many lanes. */
    void reflect(float[] data, int lanes, Reflections steps, boolean backwards);

    /** {@code out = in * factor + offset}. */
    void affine(float[] in, int from, float[] out, int to, int count, float factor, float offset);

    /** {@code out = in * factor + offsets}, all from index 0. */
    void multiplyAdd(float[] in, float factor, float[] offsets, float[] out, int count);

    /** Multiplies by the signs and the norm, then runs Hadamard butterflies from the smallest stride up. */
    void mix(float[] values, int from, int size, float[] signs, float norm);

    /** Runs Hadamard butterflies from the largest stride down, then multiplies by the signs and the norm. */
    void unmix(float[] values, int from, int size, float[] signs, float norm);

    /** {@code out = in * factors}, for one tile. */
    void scaleTile(float[] in, int from, float[] out, int to, float[] factors);

    /**
     * {@code out = in * factors} in pieces of {@link #LANES} values, in order. Each move holds where its piece starts in the
     * output and the factors, and sixteen bits higher where it starts in the input.
     */
    void move(float[] in, int[] moves, float[] out, float[] factors);

    /**
     * Runs the butterflies of strides 128, 256 and 512 on a tile, without the norm, into another array. There the three bits of the index that those strides
     * stand for change places with the three below, so a second call runs strides 16, 32 and 64 and restores the order.
     */
    void mixTile(float[] in, int from, float[] out, int to);

    /** {@code targets = rint(values * factor)}, for products under 2^30 in size. */
    void fix(float[] values, int from, int[] targets, int to, int count, float factor);

    /** The scalar quantiser: the symbols whose levels, twice the symbol, are nearest the targets. */
    void nearest(int[] targets, int[] symbols, int count);

    /** {@code out = (in + offset) * factor}, for integers under 2^22 in size. */
    void widen(int[] in, int from, float[] out, int to, int count, float offset, float factor);

    /** Finds the trellis path nearest the targets in each of {@link #LANES} interleaved sequences. */
    void search(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors);

    /** Walks the trellis in each of {@link #LANES} interleaved sequences and replaces each symbol by its level, plus one half. */
    void walk(Trellis trellis, int[] symbols, int from, int steps);

    /**
     * Cuts an entropy code out of its states, each of which stands above a byte that holds a width. A symbol's bits are as many of the low bits of the
     * state {@code stride} places later. Those of each two symbols are joined, above a byte that holds their length.
     *
     * @return the sum of the widths
     */
    int pair(int[] states, int stride, int count, long[] pairs);

    /** {@code out = (in >> shift) - low}, held within 0 and {@code last}. */
    void tokens(int[] in, int from, int[] out, int to, int count, int shift, int low, int last);

    /** Joins each symbol and the one {@code count} places later: each plus 16, held within 0 and 31, the first one highest. */
    void pairTokens(int[] in, int from, int[] out, int to, int count);

    /** {@code out = (in >> shift & mask) + low}. */
    void field(int[] in, int from, int[] out, int to, int count, int shift, int mask, int low);

    /** Lists the places, counted from {@code from}, of the numbers under a limit, and returns how many there are. No difference may overflow. */
    int under(int[] in, int from, int count, int limit, int[] places);
}
