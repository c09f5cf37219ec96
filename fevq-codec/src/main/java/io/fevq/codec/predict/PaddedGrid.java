package io.fevq.codec.predict;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.layout.Volume;
import java.util.Arrays;

/** A block's numbers less their center, with room before and after each row, so that no tap needs a test. Reused. */
final class PaddedGrid {
    long[] numbers = new long[0];
    int planes;
    int rows;
    int width;

    /** Whether the rows are a signal's channels. Those start from silence, and a grid's rows from their neighbours. */
    final boolean signal;

    private final int margin;
    private int stride;

    PaddedGrid(boolean signal) {
        this.signal = signal;
        margin = signal ? Stencil.MAX_LAG : Stencil.MAX_LEAD;
    }

    void shape(Volume volume) {
        planes = signal ? 1 : volume.planes();
        rows = signal ? volume.planes() * volume.rows() : volume.rows();
        width = volume.width();
        stride = margin + width + Stencil.MAX_LEAD;
        MalformedException.require((long) lines() * stride <= 8L * Layout.MAX_BLOCK_VALUES, "its rows are too many");
        numbers = numbers.length < lines() * stride ? new long[lines() * stride] : numbers;
    }

    int lines() {
        return planes * rows;
    }

    int start(int line) {
        return line * stride + margin;
    }

    /** Where a tap lies for the first number of a row. Taps beyond the block take its nearest plane and row. */
    int start(int plane, int row, int[] tap) {
        return start(Math.max(plane - tap[0], 0) * rows + Math.min(Math.max(row - tap[1], 0), rows - 1)) - tap[2];
    }

    /** Fills the room before a line whose numbers are still to come. */
    void open(int line) {
        long first = signal || line == 0 ? 0 : numbers[start(line % rows > 0 ? line - 1 : line - rows)];
        Arrays.fill(numbers, start(line) - margin, start(line), first);
    }

    /** Repeats a finished line's ends. */
    void close(int line) {
        int start = start(line);
        Arrays.fill(numbers, start - margin, start, numbers[start]);
        Arrays.fill(numbers, start + width, start + width + Stencil.MAX_LEAD, numbers[start + width - 1]);
    }
}
