package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import java.util.Arrays;

/**
 * A code's tail: one large number, held as a state above a stack of words (range ANS). It starts at zero and its words
 * end with the code, so it needs no length and no flush. A symbol may hand its cell more bits than it is worth; the
 * number then shrinks, which is why words move both ways in both directions. For one thread.
 */
final class Tail {
    static final int WORD_BITS = Integer.SIZE;

    /** While there is a word on the stack the state is at least this, and it is always under 2^32 times this. */
    static final long LOW = 1 << 24;

    static final long HIGH = LOW << WORD_BITS;

    /** No encoder writes a number of more bits. */
    private static final int LONGEST_NUMBER = 24;

    /** The stack, from place 1 up to the count. */
    int[] words;

    int count;
    long state;

    Tail(int bytes) {
        words = new int[bytes / Integer.BYTES + 3];
    }

    void clear() {
        state = 0;
        count = 0;
    }

    /** Adds a symbol that has some of the table's slots, and returns its cell. */
    int push(CellTable table, int symbol) {
        int share = table.count(symbol);
        int kept = CellTable.SLOT_BITS - table.cellBits;
        settle((LOW >> kept) * share);
        long quotient = state / share;
        int slot = table.slot(symbol, (int) (state - quotient * share));
        state = quotient << kept | slot & (1 << kept) - 1;
        return slot >> kept;
    }

    void pushBits(int value, int bits) {
        settle(LOW >> bits);
        state = state << bits | value & (1 << bits) - 1;
    }

    /** Adds what {@link #popNumber} takes. */
    void pushNumber(int number) {
        int length = 31 - Integer.numberOfLeadingZeros(number + 1);
        pushBits(number + 1, length);
        for (int bit = 0; bit <= length; bit++) {
            pushBits(bit == 0 ? 0 : 1, 1);
        }
    }

    int popBits(int bits) {
        int value = (int) state & (1 << bits) - 1;
        state >>= bits;
        settle(LOW);
        return value;
    }

    /** Takes as many ones as the number plus one has bits after its first, a zero, and then those bits. */
    int popNumber() {
        int length = 0;
        while (popBits(1) == 1) {
            MalformedException.require(++length <= LONGEST_NUMBER, "a symbol is too large");
        }
        return (1 << length) - 1 + popBits(length);
    }

    /** Brings the state to at least this, if there is a word for that, and under 2^32 times this. */
    void settle(long least) {
        if (state >= least << WORD_BITS) {
            words = ++count < words.length ? words : Arrays.copyOf(words, 2 * count);
            words[count] = (int) state;
            state >>= WORD_BITS;
        } else if (state < least && count > 0) {
            state = state << WORD_BITS | Integer.toUnsignedLong(words[count--]);
        }
    }

    int bits() {
        return Long.SIZE - Long.numberOfLeadingZeros(state) + WORD_BITS * count;
    }

    /** Writes the number in so many bits, which are at least {@link #bits}. */
    void write(BitWriter out, int size) {
        int zeros = size - bits();
        for (; zeros > 0; zeros -= WORD_BITS) {
            out.write(0, Math.min(zeros, WORD_BITS));
        }
        out.bits(state, bits() - WORD_BITS * count);
        for (int i = count; i > 0; i--) {
            out.write(words[i], WORD_BITS);
        }
    }

    /** Reads the number from all the bits that are left. */
    void read(BitReader in) {
        count = in.remaining() / WORD_BITS;
        state = in.read(in.remaining() % WORD_BITS);
        for (int i = count; i > 0; i--) {
            words[i] = (int) in.read(WORD_BITS);
        }
        while (state < LOW && count > 0) {
            settle(LOW);
        }
    }
}
