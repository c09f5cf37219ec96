package io.fevq.codec.context;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.MalformedException;

/** Reads what a {@link NumberEncoder} wrote, one number at a time. For one thread. */
public final class NumberDecoder {
    private final TableChoice choice = new TableChoice();
    private final RansDecoder tokens = new RansDecoder();
    private BitReader in = new BitReader();

    /** The reader needs {@link #overrun} bytes after its end. */
    public void open(BitReader reader) {
        in = reader;
        choice.read(in);
        tokens.open(in);
    }

    /** The most bytes of low bits and signs that so many numbers can take, whatever the bits say. */
    public static int overrun(int count) {
        return 7 * count;
    }

    long next(int context) {
        TokenTable table = choice.tables[context];
        if (table == null) {
            throw new MalformedException("it lacks a table");
        }
        int slot = tokens.slot();
        long token = table.tokens[slot];
        int range = table.ranges[(int) token];
        tokens.advance(slot - (range >>> RansEncoder.WORD_BITS), range & 0xFFFF);
        int shift = TableChoice.shift(context);
        if (token == table.escape) {
            token = readEscape(table.escape, shift);
        }
        int width = shift + (int) (-(token | shift) >>> 63);
        long raw = in.peek() >>> 1 >>> 63 - width;
        in.seek(in.position() + width);
        long sign = -(raw & 1);
        // A folded number is complemented, and any other negated.
        return ((token << shift | raw >>> 1) ^ sign) - (sign & shift - 1 >> 31);
    }

    private long readEscape(int escape, int shift) {
        long token = (long) escape + in.unsigned(0, TokenTable.TOKENS - escape, "an escape");
        token += token == TokenTable.TOKENS ? in.unsigned() : 0;
        MalformedException.require(token >> Math.max(0, NumberEncoder.MAX_BITS - shift) == 0, "a number is too large");
        return token;
    }

    public void close() {
        in.checkEnd();
        tokens.close();
    }
}
