package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.search.Step;
import java.util.Arrays;

/** Reads the codes that a {@link PrefixEncoder} wrote. For one thread. */
public final class PrefixDecoder {

    /** One look at a bit string is sure to hold this many. */
    private static final int CELLS_AT_ONCE = 57 / CellTable.MAX_CELL_BITS;

    private final CodePlan plan;
    private final Trellis trellis;
    private final BitReader reader = new BitReader();
    private final Tail tail;

    private int trellisState;
    private int cellPosition;

    public PrefixDecoder(CodePlan plan) {
        this.plan = plan;
        trellis = plan.trellis();
        tail = new Tail(plan.bytes());
    }

    /** Fills in the head and, unless its profile is {@link Head#NONE}, the step and the coefficients in steps. */
    public void decode(byte[] in, int at, Head head, float[] coefficients, Step step) {
        reader.open(in, at, plan.bytes(), 0);
        reader.seek(Long.SIZE * plan.words());
        plan.heads().read(reader.peek(), head);
        if (head.profile == Head.NONE) {
            return;
        }
        step.set(plan.heads().step(head));
        reader.seek(reader.position() + plan.heads().bits(head.profile));
        tail.read(reader);
        trellisState = 0;
        cellPosition = 0;
        Profile profile = plan.profiles().get(head.profile);
        for (int i = 0; i < profile.spans().size(); i++) {
            Profile.Span span = profile.spans().get(i);
            for (int done = span.start(); done < span.end(); ) {
                done = decode(span.table(), done, span.end(), coefficients);
            }
        }
        Arrays.fill(coefficients, profile.coded(), coefficients.length, 0);
    }

    /** Decodes a span's coefficients from one on, and returns where it stopped. The common case is kept free of calls, so that its state stays in registers. */
    private int decode(CellTable table, int from, int end, float[] coefficients) {
        int cellBits = table.cellBits;
        int to = cellBits == 0 ? end : Math.min(end, from + CELLS_AT_ONCE);
        long cells = BitReader.peek(reader.bytes(), cellPosition);
        float gain = table.gain / 2;
        int[] entries = table.entries;
        int[] words = tail.words;
        int count = tail.count;
        long number = tail.state;
        int kept = CellTable.SLOT_BITS - table.cellBits;
        int state = trellisState;
        int entry = 0;
        int i = from;
        for (int placeMask = (1 << kept) - 1; i < to; i++, cells <<= cellBits) {
            int flip = (state & 1) - 1;
            entry = entries[
                    (((int) (cells >>> Long.SIZE - CellTable.SLOT_BITS) ^ flip) & ~placeMask | (int) number & placeMask)
                            & entries.length - 1];
            number = (number >> kept) * CellTable.countOf(entry) + CellTable.rankOf(entry);
            if (CellTable.isIncomplete(entry) || number >= Tail.HIGH) {
                break;
            }
            if (number < Tail.LOW && count > 0) {
                number = number << Tail.WORD_BITS | Integer.toUnsignedLong(words[count--]);
            }
            int point = CellTable.doubledPointOf(entry);
            coefficients[i] = ((point ^ flip) - flip) * gain;
            state = trellis.next(state, point >> 2 & 1);
        }
        tail.count = count;
        tail.state = number;
        trellisState = state;
        if (i < to) {
            coefficients[i++] = finish(entry, table) * gain;
        }
        cellPosition += (i - from) * cellBits;
        return i;
    }

    /** Ends a symbol that the loop above could not, and returns twice its point. */
    private int finish(int entry, CellTable table) {
        tail.settle(Tail.LOW);
        int symbol = completed(CellTable.symbolOf(entry), table);
        int point = (trellisState & 1) == 1 ? 4 * symbol + 1 : -4 * symbol - 1;
        trellisState = trellis.next(trellisState, symbol & 1);
        return point;
    }

    private int completed(int token, CellTable table) {
        long symbol = token == table.lowest
                ? token - tail.popNumber()
                : token == table.highest ? token + tail.popNumber() : token;
        return BitReader.within(
                (symbol << table.rawBits) + tail.popBits(table.rawBits), -(1 << 26), 1 << 26, "a symbol");
    }
}
