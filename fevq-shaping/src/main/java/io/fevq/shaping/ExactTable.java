package io.fevq.shaping;

import java.math.BigInteger;
import java.util.Arrays;

/** The tail counts in full. */
final class ExactTable implements IndexTable {
    private final int[][] steps;
    private final int room;

    /** By position, then room, then limb. Later positions need fewer limbs. */
    private final long[][] rows;

    private final int[] widths;

    ExactTable(int[][] steps, int room) {
        this.steps = steps;
        this.room = room;
        rows = new long[steps.length + 1][];
        widths = new int[rows.length];
        rows[steps.length] = new long[room + 1];
        Arrays.fill(rows[steps.length], 1);
        widths[steps.length] = 1;
        for (int position = steps.length - 1; position >= 0; position--) {
            int before = widths[position + 1];
            long[] sum = new long[before + 1];
            sumTails(position, room, sum);
            int width = sum[before] == 0 ? before : before + 1;
            widths[position] = width;
            rows[position] = new long[(room + 1) * width];
            for (int left = 0; left <= room; left++) {
                sumTails(position, left, sum);
                System.arraycopy(sum, 0, rows[position], left * width, width);
            }
        }
    }

    private void sumTails(int position, int left, long[] sum) {
        Arrays.fill(sum, 0);
        for (int step : steps[position]) {
            if (step <= left) {
                add(sum, position + 1, left - step);
            }
        }
    }

    private void add(long[] sum, int position, int left) {
        long[] row = rows[position];
        int width = widths[position];
        long carry = 0;
        for (int limb = 0; limb < width; limb++) {
            long total = sum[limb] + row[left * width + limb] + carry;
            sum[limb] = total & Bits.MASK;
            carry = total >>> Bits.LIMB;
        }
        sum[width] += carry;
    }

    /** Subtracts a count unless it exceeds the index, which is at most one limb wider. */
    private boolean subtract(long[] index, int position, int left) {
        long[] row = rows[position];
        int width = widths[position];
        int top = width - 1;
        while (top > 0 && index[top] == row[left * width + top]) {
            top--;
        }
        if (index[width] == 0 && index[top] < row[left * width + top]) {
            return false;
        }
        long borrow = 0;
        for (int limb = 0; limb < width; limb++) {
            long difference = index[limb] - row[left * width + limb] + borrow;
            index[limb] = difference & Bits.MASK;
            borrow = difference >> Bits.LIMB;
        }
        index[width] += borrow;
        return true;
    }

    @Override
    public BigInteger tails(int position, int left) {
        return Bits.join(rows[position], left * widths[position], widths[position]);
    }

    @Override
    public boolean sequence(long[] index, int[] symbols) {
        for (int position = 0, left = room; position < steps.length; position++) {
            int[] row = steps[position];
            int symbol = 0;
            while (symbol < row.length && (row[symbol] > left || subtract(index, position + 1, left - row[symbol]))) {
                symbol++;
            }
            if (symbol == row.length) {
                return false;
            }
            symbols[position] = symbol;
            left -= row[symbol];
        }
        return Bits.isZero(index);
    }

    @Override
    public void index(int[] symbols, long[] index) {
        int left = room;
        for (int position = 0; position < steps.length; position++) {
            left -= steps[position][symbols[position]];
        }
        // Going backwards keeps the sum as narrow as the counts that are added to it.
        for (int position = steps.length - 1; position >= 0; position--) {
            int[] row = steps[position];
            left += row[symbols[position]];
            for (int symbol = 0; symbol < symbols[position]; symbol++) {
                if (row[symbol] <= left) {
                    add(index, position + 1, left - row[symbol]);
                }
            }
        }
    }
}
