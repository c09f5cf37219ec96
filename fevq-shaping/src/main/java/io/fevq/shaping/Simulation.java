package io.fevq.shaping;

import io.fevq.knapsack.Solver;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The errors of three receivers at one SNR, which is the mean transmit energy of a symbol over the noise's variance. All
 * three see the same noise. Immutable.
 */
public final class Simulation {
    private static final int CHUNK_BLOCKS = 64;

    /** How blocks are sent and decided. */
    public enum Link {
        /** All M amplitudes equally often, each decided alone. It carries more bits than the shaped links. */
        UNIFORM,
        /** The constellation, each symbol decided alone. */
        PER_SYMBOL,
        /** The constellation, decoded to the nearest point within its bound. */
        NEAREST
    }

    /**
     * An error rate with its 95% Wilson interval.
     *
     * @param errors how many went wrong
     * @param trials how many were sent
     */
    public record Rate(long errors, long trials) {
        private static final double Z = 1.959964;

        /** Returns the share that went wrong. */
        public double value() {
            return (double) errors / (double) trials;
        }

        /** Returns the interval's lower end. */
        public double low() {
            return errors == 0 ? 0 : end(-Z);
        }

        /** Returns the interval's upper end. */
        public double high() {
            return errors == trials ? 1 : end(Z);
        }

        private double end(double z) {
            return ((double) errors + z * z / 2 + z * Math.sqrt((double) errors * (1 - value()) + z * z / 4))
                    / ((double) trials + z * z);
        }
    }

    private final Constellation constellation;
    private final int blocks;
    private final double uniformNoise;
    private final double shapedNoise;

    /** By link: symbol errors, then block errors. */
    private final AtomicLongArray errors = new AtomicLongArray(2 * Link.values().length);

    Simulation(Constellation constellation, double snrDb, int blocks, long seed, Solver solver) {
        this.constellation = constellation;
        this.blocks = blocks;
        double noise = Math.pow(10, -snrDb / 10);
        uniformNoise = Math.sqrt(noise * constellation.uniformEnergy(Bits.log2(constellation.ask())));
        shapedNoise = Math.sqrt(noise * constellation.averageEnergy());
        long first = new SplittableRandom(seed).nextLong();
        IntStream.rangeClosed(0, (blocks - 1) / CHUNK_BLOCKS)
                .parallel()
                .forEach(chunk -> send(
                        new Random(new SplittableRandom(first + chunk).nextLong()),
                        Math.min(CHUNK_BLOCKS, blocks - chunk * CHUNK_BLOCKS),
                        solver));
    }

    private void send(Random random, int count, Solver solver) {
        int length = constellation.length();
        byte[] bits = new byte[constellation.blockBits() / 8 + 1];
        int[] shaped = new int[length];
        double[] received = new double[length];
        for (int block = 0; block < count; block++) {
            random.nextBytes(bits);
            constellation.map(bits, 0, shaped);
            int uniformErrors = 0;
            int slicedErrors = 0;
            for (int i = 0; i < length; i++) {
                double noise = random.nextGaussian();
                int uniform = 2 * random.nextInt(constellation.ask()) + 1 - constellation.ask();
                received[i] = shaped[i] + shapedNoise * noise;
                uniformErrors += constellation.slice(uniform + uniformNoise * noise) == uniform ? 0 : 1;
                slicedErrors += constellation.slice(received[i]) == shaped[i] ? 0 : 1;
            }
            int[] nearest = constellation.nearest(received, solver);
            tally(Link.UNIFORM, uniformErrors);
            tally(Link.PER_SYMBOL, slicedErrors);
            tally(
                    Link.NEAREST,
                    IntStream.range(0, length)
                            .filter(i -> nearest[i] != shaped[i])
                            .count());
        }
    }

    private void tally(Link link, long wrong) {
        if (wrong > 0) {
            errors.addAndGet(2 * link.ordinal(), wrong);
            errors.incrementAndGet(2 * link.ordinal() + 1);
        }
    }

    /** Returns the share of symbols decided wrongly. */
    public Rate symbolErrors(Link link) {
        return new Rate(errors.get(2 * link.ordinal()), (long) blocks * constellation.length());
    }

    /** Returns the share of blocks with a wrong symbol. */
    public Rate blockErrors(Link link) {
        return new Rate(errors.get(2 * link.ordinal() + 1), blocks);
    }

    @Override
    public String toString() {
        return Stream.of(Link.values())
                .map(link -> link + " " + blockErrors(link).errors())
                .collect(Collectors.joining(", ", "Simulation[errors in " + blocks + " blocks: ", "]"));
    }
}
