package io.fevq.codec.minimal.adaptive;

/** The running means from which a number code takes its contexts. */
public final class Means {
    private final Volume box;
    private final int rate;
    private final long start;
    private final long[] means;

    public Means(Volume box, int rate, long start) {
        this.box = box;
        this.rate = rate;
        this.start = start;
        means = new long[box.size()];
    }

    public long local(int index) {
        int[] at = box.coordinates(index);
        int plane = at[0];
        int row = at[1];
        int x = at[2];
        long left = before(plane, row, x);
        if (plane == 0 && row == 0) {
            return left;
        }
        if (plane == 0) {
            return (7 * left + 5 * mean(0, row - 1, x) + 4 * mean(0, row - 1, x + 1)) >> 4;
        }
        if (row == 0) {
            return (7 * left + 5 * mean(plane - 1, 0, x) + 4 * mean(plane - 1, 0, x + 1)) >> 4;
        }
        long above = 3 * mean(plane, row - 1, x) + 2 * mean(plane, row - 1, x + 1);
        long behind = 4 * mean(plane - 1, row, x) + 3 * mean(plane - 1, row + 1, x + 1);
        return (4 * left + above + behind) >> 4;
    }

    public void skip(int index) {
        means[index] = local(index);
    }

    /** The magnitude is in units of 1/1024. */
    public void learn(int index, long magnitude) {
        long local = local(index);
        means[index] = local + (rate * (magnitude - local) >> 4);
    }

    private long before(int plane, int row, int x) {
        if (x > 0) {
            return mean(plane, row, x - 1);
        }
        if (row > 0) {
            return mean(plane, row - 1, 0);
        }
        return plane > 0 ? mean(plane - 1, 0, 0) : start;
    }

    private long mean(int plane, int row, int x) {
        return means[box.index(plane, Math.min(row, box.rows() - 1), Math.min(x, box.places() - 1))];
    }
}
