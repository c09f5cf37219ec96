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

    /** A block's bytes, which are an index and then whole bytes of signs, as signed symbols. */
    void map(byte[] block, int[] symbols) {
        int indexBytes = block.length - symbols.length / 8;
        map(new BigInteger(1, block, 0, indexBytes), symbols);
        for (int i = 0; i < symbols.length; i++) {
            symbols[i] *= 1 - 2 * (block[indexBytes + i / 8] >> 7 - i % 8 & 1);
        }
    }

    void demap(int[] symbols, byte[] block) {
        int indexBytes = block.length - symbols.length / 8;
        byte[] index = demap(symbols).toByteArray();
        int used = Math.min(index.length, indexBytes);
        Arrays.fill(block, (byte) 0);
        System.arraycopy(index, index.length - used, block, indexBytes - used, used);
        for (int i = 0; i < symbols.length; i++) {
            block[indexBytes + i / 8] |= (byte) (symbols[i] >>> 31 << 7 - i % 8);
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
            for (int symbol = 0; symbol < Math.abs(sequence[position]) / 2; symbol++) {
                index = index.add(tails[position + 1][left - step(symbol)]);
            }
            left -= step(Math.abs(sequence[position]) / 2);
        }
        return index;
    }
}
