package io.fevq.codec.context;

import io.fevq.codec.bits.BitWriter;

/** Writes whole numbers, each under the table of its context: the choice of tables, the code of the tokens, and then each number's escape, low bits and sign. For one thread. */
public final class NumberEncoder {
    /** Numbers must be under two to this power in size. */
    public static final int MAX_BITS = 48;

    private final TableChoice choice = new TableChoice();
    private final RansEncoder tokens = new RansEncoder();

    private static long magnitude(long number, int shift) {
        return shift > 0 ? number ^ number >> 63 : Math.abs(number);
    }

    /** Picks the tables for some numbers, and returns the bits that {@link #write} will take, to within a few. Numbers of a negative context are left out. */
    public double plan(long[] numbers, short[] contexts, int count) {
        choice.clear();
        int[] counts = choice.counts;
        int last = 0;
        long beyond = 0;
        for (int i = 0; i < count; i++) {
            int context = contexts[i];
            if (context >= 0) {
                int shift = TableChoice.shift(context);
                long token = magnitude(numbers[i], shift) >> shift;
                counts[TableChoice.bin(context, token)]++;
                last = Math.max(last, context);
                if (token >= TokenTable.TOKENS) {
                    beyond += BitWriter.unsignedLength(token - TokenTable.TOKENS);
                }
            }
        }
        double bits = choice.choose(last);
        return bits + (double) beyond + RansEncoder.overhead(bits);
    }

    /** About the bits of a magnitude in a context whose octave the last plan reached, its low bits aside. */
    public float cost(int context, int magnitude) {
        return choice.tables[context].costs[Math.min(magnitude >> TableChoice.shift(context), TokenTable.TOKENS)];
    }

    /** Writes the numbers that were last planned. */
    public void write(long[] numbers, short[] contexts, int count, BitWriter out) {
        choice.write(out);
        TokenTable[] tables = choice.tables;
        for (int i = 0; i < count; i++) {
            if (contexts[i] >= 0) {
                int shift = TableChoice.shift(contexts[i]);
                TokenTable table = tables[contexts[i]];
                int range = table.ranges[(int) Math.min(magnitude(numbers[i], shift) >> shift, table.escape)];
                tokens.add(range >>> RansEncoder.WORD_BITS, range & 0xFFFF);
            }
        }
        tokens.writeTo(out);
        for (int i = 0; i < count; i++) {
            if (contexts[i] >= 0) {
                int shift = TableChoice.shift(contexts[i]);
                long magnitude = magnitude(numbers[i], shift);
                if (magnitude >> shift >= tables[contexts[i]].escape) {
                    writeEscape(magnitude >> shift, tables[contexts[i]].escape, out);
                }
                out.write(magnitude << 1 | numbers[i] >>> 63, shift + (int) (-(magnitude | shift) >>> 63));
            }
        }
    }

    private static void writeEscape(long token, int escape, BitWriter out) {
        out.unsigned(Math.min(token, TokenTable.TOKENS) - escape);
        if (token >= TokenTable.TOKENS) {
            out.unsigned(token - TokenTable.TOKENS);
        }
    }
}
