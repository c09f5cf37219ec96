package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.search.Ladder;
import java.util.ArrayList;
import java.util.List;

/** How a vector's coefficients are coded: consecutive spans, each with a table. Those after the last span are zero. */
public record Profile(List<Span> spans) {
    /** Floats carry no more than a class of this size holds. */
    static final int HIGHEST_CLASS = 160;

    /** The coefficients from {@code start} up to {@code end}. */
    public record Span(int start, int end, CellTable table) {
        public int length() {
            return end - start;
        }
    }

    /** Joins the neighbors that have one table. */
    static Profile of(CellTable[] tables) {
        List<Span> spans = new ArrayList<>();
        for (int start = 0, end = 1; end <= tables.length; end++) {
            if (end == tables.length || !tables[end].equals(tables[start])) {
                spans.add(new Span(start, end, tables[start]));
                start = end;
            }
        }
        return new Profile(List.copyOf(spans));
    }

    /** How many coefficients are coded. */
    public int coded() {
        return spans.get(spans.size() - 1).end;
    }

    int prefixBits() {
        return spans.stream()
                .mapToInt(span -> span.length() * span.table.cellBits)
                .sum();
    }

    void write(BitWriter out) {
        out.unsigned(spans.size() - 1);
        int before = 0;
        for (Span span : spans) {
            out.unsigned(span.length() - 1);
            out.signed(span.table.varianceClass - before);
            out.write(span.table.cellBits, 2);
            before = span.table.varianceClass;
        }
    }

    static Profile read(BitReader in, int width) {
        Span[] spans = new Span[1 + in.unsigned(0, width - 1, "the number of spans")];
        int start = 0;
        int varianceClass = 0;
        for (int i = 0; i < spans.length; i++) {
            int end = start + 1 + in.unsigned(0, width - 1 - start, "a span's length");
            varianceClass = BitReader.within(
                    varianceClass + in.signed(0), Ladder.WORTH_CODING, HIGHEST_CLASS, "a span's class");
            spans[i] = new Span(start, end, CellTable.of(varianceClass, (int) in.read(2)));
            start = end;
        }
        return new Profile(List.of(spans));
    }
}
