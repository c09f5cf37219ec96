package io.fevq.bench;

import java.math.BigInteger;
import java.util.Arrays;

/** Enumerative sphere shaping as textbooks give it, in {@link BigInteger}s: the reference for the library's results and speed. */
final class PlainSphere {
    private final int amplitudes;

    /** By position, then by the energy left above the least, in eighths: how many sequences can follow. */
    private final BigInteger[][] tails;

    PlainSphere(int ask, int length, int maxEnergy) {
        amplitudes = ask / 2;
        tails = new BigInteger[length + 1][(maxEnergy - length) / 8 + 1];
        Arrays.fill(tails[length], BigInteger.ONE);
        for (int position = length - 1; position >= 0; position--) {
            for (int left = 0; left < tails[0].length; left++) {
                tails[position][left] = BigInteger.ZERO;
                for (int symbol = 0; symbol < amplitudes && step(symbol) <= left; symbol++) {
                    tails[position][left] = tails[position][left].add(tails[position + 1][left - step(symbol)]);
                }
            }
        }
    }

    private static int step(int symbol) {
        return symbol * (symbol + 1) / 2;
    }

    void map(BigInteger index, int[] sequence) {
        BigInteger rest = index;
        for (int position = 0, left = tails[0].length - 1; position < sequence.length; position++) {
            int symbol = 0;
            for (; rest.compareTo(tails[position + 1][left - step(symbol)]) >= 0; symbol++) {
                rest = rest.subtract(tails[position + 1][left - step(symbol)]);
            }
            sequence[position] = 2 * symbol + 1;
            left -= step(symbol);
        }
    }

    BigInteger demap(int[] sequence) {
        BigInteger index = BigInteger.ZERO;
        for (int position = 0, left = tails[0].length - 1; position < sequence.length; position++) {
            for (int symbol = 0; symbol < sequence[position] / 2; symbol++) {
                index = index.add(tails[position + 1][left - step(symbol)]);
            }
            left -= step(sequence[position] / 2);
        }
        return index;
    }
}
