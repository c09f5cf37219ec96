package io.fevq.shaping;

import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Enumerative sphere shaping of M-ASK: blocks of amplitudes 1, 3, ..., M - 1 whose energy is at most a bound, numbered in
 * lexicographic order, each amplitude with a sign that carries a bit too. Two symbols make one of QAM. Immutable and
 * thread-safe.
 *
 * <p>On a channel that is not flat, symbols are as seen after equalisation, and amplitude a costs (a / gain)^2.
 */
public final class Constellation {
    private static final Enumerator.Coverage COVERAGE = Enumerator.Coverage.EVERY_INDEX;
    private static final long FINE_BUDGET = 1L << 46;
    private static final double FAR = 1e9;

    private final Channel channel;
    private final ShapedSet set;
    private final Enumerator enumerator;
    private final int bits;
    private final double maxEnergy;

    /** On a channel that is not flat the set's rounded costs leave out a few points within the bound; this has them. */
    private final @Nullable Problem unrounded;

    private volatile double @Nullable [][] frequencies;

    private Constellation(Channel channel, ShapedSet set, Enumerator enumerator, int bits, double maxEnergy) {
        this.channel = channel;
        this.set = set;
        this.enumerator = enumerator;
        this.bits = bits;
        this.maxEnergy = maxEnergy;
        unrounded = channel.isFlat() ? null : channel.problem(maxEnergy, FINE_BUDGET);
    }

    /**
     * Returns the constellation within an energy bound, which is inclusive.
     *
     * @throws IllegalArgumentException if it is empty or too large to index
     */
    public static Constellation ofEnergy(int ask, int length, double maxEnergy) {
        return ofEnergy(ask, Channel.flat(length), maxEnergy);
    }

    /** Like {@link #ofEnergy(int, int, double)}, with an amplitude gain for each position. */
    public static Constellation ofEnergy(int ask, double[] gains, double maxEnergy) {
        Channel channel = new Channel(ask, gains);
        ShapedSet set = ShapedSet.of(channel.steps(), channel.budgetFor(maxEnergy));
        Enumerator enumerator = set.enumerator(COVERAGE);
        return new Constellation(channel, set, enumerator, enumerator.size().bitLength() - 1, maxEnergy);
    }

    /**
     * Returns the constellation of least energy whose amplitudes carry so many bits.
     *
     * @throws IllegalArgumentException if there is none, or it is too large to index
     */
    public static Constellation ofBits(int ask, int length, int bits) {
        return ofBits(ask, Channel.flat(length), bits);
    }

    /** Like {@link #ofBits(int, int, int)}, with an amplitude gain for each position. */
    public static Constellation ofBits(int ask, double[] gains, int bits) {
        Channel channel = new Channel(ask, gains);
        int most = BigInteger.valueOf(channel.amplitudes).pow(gains.length).bitLength() - 1;
        if (bits < 0 || bits > most) {
            throw new IllegalArgumentException(
                    gains.length + " amplitudes of " + ask + "-ASK carry from 0 to " + most + " bits, not " + bits);
        }
        Excess costs = Excess.of(channel.steps());
        double over = COVERAGE.overLimit(costs, Convolution.likelyRoom(costs, bits), bits);
        if (over > 1) {
            throw COVERAGE.tooLarge(gains.length, over);
        }
        for (ShapedSet set = ShapedSet.smallestHolding(channel.steps(), bits);
                ;
                set = set.widened(1 + (int) (set.room >> 12))) {
            Enumerator enumerator = set.enumerator(COVERAGE);
            if (enumerator.size().bitLength() > bits) {
                return new Constellation(channel, set, enumerator, bits, channel.energyOf(set.budget()));
            } else if (set.room == costs.spread()) {
                throw new IllegalArgumentException("rounded counts leave room for only " + (bits - 1) + " bits");
            }
        }
    }

    /** Returns M, the number of signed amplitudes. */
    public int ask() {
        return 2 * channel.amplitudes;
    }

    /** Returns the number of symbols in a block. */
    public int length() {
        return set.length();
    }

    /** Returns the number of amplitude sequences in the set. */
    public BigInteger count() {
        return set.count();
    }

    /** Returns the bits that a block's amplitudes carry. The first 2^bits sequences are in use. */
    public int bits() {
        return bits;
    }

    /** Returns the bits that a block carries: those of its amplitudes, then one for each sign. */
    public int blockBits() {
        return bits + length();
    }

    /** Returns the bound on a block's transmit energy. */
    public double maxEnergy() {
        return maxEnergy;
    }

    /** Returns whether indices are exactly the lexicographic ranks, rather than based on counts of bounded precision. */
    public boolean isExact() {
        return enumerator.isExact();
    }

    /** Returns the bits that a block loses to counts of bounded precision. */
    public double precisionLossBits() {
        return enumerator.lossBits();
    }

    private double[][] frequencies() {
        double[][] known = frequencies;
        if (known == null) {
            known = enumerator.frequencies(bits);
            frequencies = known;
        }
        return known;
    }

    /** Returns how often each amplitude, from 1 up, occurs in the sequences in use. */
    public double[] distribution() {
        return IntStream.range(0, channel.amplitudes)
                .mapToDouble(symbol -> Arrays.stream(frequencies())
                                .mapToDouble(row -> row[symbol])
                                .sum()
                        / length())
                .toArray();
    }

    /** Returns the transmit energy of a symbol, averaged over the sequences in use. */
    public double averageEnergy() {
        double sum = 0;
        for (int position = 0; position < length(); position++) {
            for (int symbol = 0; symbol < channel.amplitudes; symbol++) {
                sum += frequencies()[position][symbol] * channel.energy(position, symbol);
            }
        }
        return sum / length();
    }

    /** Returns the amplitudes' entropy less the bits they carry, per amplitude. With gains, each position has its own entropy. */
    public double rateLoss() {
        double[][] rows = channel.isFlat() ? new double[][] {distribution()} : frequencies();
        double entropy = Arrays.stream(rows)
                .flatMapToDouble(Arrays::stream)
                .filter(p -> p > 0)
                .map(p -> -p * Bits.log2(p))
                .sum();
        return entropy / rows.length - (double) bits / length();
    }

    /** Returns the energy saved against uniform signalling at the same rate on the same channel, in decibels. */
    public double shapingGainDb() {
        return 10 * Math.log10(uniformEnergy((double) blockBits() / length()) / averageEnergy());
    }

    /** The transmit energy of a uniform symbol that carries so many bits. */
    double uniformEnergy(double symbolBits) {
        return (Math.pow(4, symbolBits) - 1)
                / 3
                * Arrays.stream(channel.weights).average().orElseThrow();
    }

    /**
     * Returns the amplitudes that have an index.
     *
     * @throws IllegalArgumentException if it is out of range
     */
    public int[] amplitudes(BigInteger index) {
        return Arrays.stream(enumerator.sequence(index))
                .map(symbol -> 2 * symbol + 1)
                .toArray();
    }

    /**
     * Returns the index of a sequence of amplitudes.
     *
     * @throws IllegalArgumentException if it is not in the set
     */
    public BigInteger index(int[] amplitudes) {
        checkLength(amplitudes.length);
        double energy = 0;
        for (int position = 0; position < amplitudes.length; position++) {
            if (amplitudes[position] % 2 != 1 || amplitudes[position] >= ask()) {
                throw new IllegalArgumentException("amplitude " + (position + 1) + " is " + amplitudes[position]
                        + ", which is not an odd number from 1 to " + (ask() - 1));
            }
            energy += channel.energy(position, amplitudes[position] / 2);
        }
        int[] symbols =
                Arrays.stream(amplitudes).map(amplitude -> amplitude / 2).toArray();
        if (!set.contains(symbols)) {
            throw new IllegalArgumentException("the sequence has the energy " + energy + ", which "
                    + (energy > maxEnergy ? "is" : "with each term rounded up is") + " over the bound " + maxEnergy);
        }
        return enumerator.index(symbols);
    }

    /** Turns {@link #blockBits} bits into signed symbols: an index, highest bit first, then the signs, with 1 for minus. */
    public void map(byte[] in, long bitOffset, int[] symbols) {
        checkLength(symbols.length);
        Objects.checkFromIndexSize(bitOffset, blockBits(), 8L * in.length);
        enumerator.unpack(in, bitOffset, bits, symbols);
        for (int from = 0; from < symbols.length; from += Integer.SIZE) {
            int count = Math.min(Integer.SIZE, symbols.length - from);
            int signs = (int) Bits.read(in, bitOffset + bits + from, count) << Integer.SIZE - count;
            for (int i = from; i < from + count; i++, signs <<= 1) {
                symbols[i] = (2 * symbols[i] ^ signs >> 31) + 1 - (signs >>> 31);
            }
        }
    }

    /** Undoes {@link #map}. Returns whether the symbols are among those in use; if not, only the signs mean anything. */
    public boolean demap(int[] symbols, byte[] out, long bitOffset) {
        checkLength(symbols.length);
        Objects.checkFromIndexSize(bitOffset, blockBits(), 8L * out.length);
        int[] sizes = new int[symbols.length];
        for (int i = 0; i < sizes.length; i++) {
            // An even symbol becomes a size that no set has.
            sizes[i] = (symbols[i] ^ symbols[i] >> 31) >> 1 | ~symbols[i] << 31;
        }
        for (int from = 0; from < symbols.length; from += Integer.SIZE) {
            int count = Math.min(Integer.SIZE, symbols.length - from);
            int signs = 0;
            for (int i = from; i < from + count; i++) {
                signs += signs + (symbols[i] >>> 31);
            }
            Bits.write(out, bitOffset + bits + from, count, signs);
        }
        return enumerator.pack(sizes, out, bitOffset, bits);
    }

    /** The nearest signed amplitude to one value, whatever its energy. */
    int slice(double value) {
        int amplitude = 2 * (int) Math.min(Math.abs(value) / 2, channel.amplitudes - 1) + 1;
        return value < 0 ? -amplitude : amplitude;
    }

    /**
     * Returns the signed symbols within the energy bound that are nearest a received block.
     *
     * @throws IllegalArgumentException if the block has another length, or a value that is not finite
     */
    public int[] nearest(double[] received, Solver solver) {
        checkLength(received.length);
        int[] symbols = new int[received.length];
        double energy = 0;
        for (int position = 0; position < symbols.length; position++) {
            if (!Double.isFinite(received[position])) {
                throw new IllegalArgumentException("value " + position + " is " + received[position]);
            }
            symbols[position] = slice(received[position]);
            energy += channel.energy(position, Math.abs(symbols[position]) / 2);
        }
        if (energy <= maxEnergy) {
            return symbols;
        }
        double[] distances = new double[received.length * channel.amplitudes];
        for (int position = 0, at = 0; position < symbols.length; position++) {
            double size = Math.min(Math.abs(received[position]), FAR);
            for (int amplitude = 1; amplitude < ask(); amplitude += 2) {
                // The squared error, less a term that all amplitudes share.
                distances[at++] = amplitude * (amplitude - 2 * size);
            }
        }
        Solution solution = unrounded == null
                ? set.nearest(distances, solver)
                : solver.solve(unrounded.withLosses(distances), FINE_BUDGET);
        Arrays.setAll(symbols, position -> Integer.signum(symbols[position]) * (2 * solution.choice(position) + 1));
        return symbols;
    }

    /** Sends seeded random blocks through additive Gaussian noise, on all processors, and counts the errors. */
    public Simulation simulate(double snrDb, int blocks, long seed, Solver solver) {
        if (blocks < 1 || !(Math.abs(snrDb) <= 200)) {
            throw new IllegalArgumentException("a simulation needs at least one block, and an SNR from -200 to 200 dB");
        }
        return new Simulation(this, snrDb, blocks, seed, solver);
    }

    private void checkLength(int length) {
        if (length != length()) {
            throw new IllegalArgumentException("a block has " + length() + " symbols, not " + length);
        }
    }

    @Override
    public String toString() {
        return "Constellation[" + ask() + "-ASK, length " + length() + ", " + bits + " bits, energy at most "
                + maxEnergy + "]";
    }
}
