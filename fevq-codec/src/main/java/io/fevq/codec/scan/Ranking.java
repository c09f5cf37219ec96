package io.fevq.codec.scan;

import java.util.Arrays;

/** The best of the rows offered so far, in a heap with the worst of them on top. Of equal scores the lower row is the better. */
public final class Ranking {
    private final int capacity;
    private double[] scores;
    private long[] rows;
    private int size;

    /** Keeps up to so many. */
    public Ranking(int capacity) {
        this.capacity = capacity;
        scores = new double[Math.min(capacity, 256)];
        rows = new long[scores.length];
    }

    public int size() {
        return size;
    }

    /** The score that a row must reach to get in. */
    public double threshold() {
        return size < capacity ? Double.NEGATIVE_INFINITY : scores[0];
    }

    public void offer(double score, long row) {
        if (size == capacity) {
            if (isWorse(0, score, row)) {
                sink(score, row);
            }
            return;
        }
        if (size == scores.length) {
            scores = Arrays.copyOf(scores, (int) Math.min(2L * size, capacity));
            rows = Arrays.copyOf(rows, scores.length);
        }
        int place = size++;
        for (; place > 0 && !isWorse(place - 1 >> 1, score, row); place = place - 1 >> 1) {
            move(place - 1 >> 1, place);
        }
        scores[place] = score;
        rows[place] = row;
    }

    public double worstScore() {
        return scores[0];
    }

    public long worstRow() {
        return rows[0];
    }

    public void dropWorst() {
        size--;
        sink(scores[size], rows[size]);
    }

    /** Puts a row in place of the worst. */
    private void sink(double score, long row) {
        int place = 0;
        for (int child = 1; child < size; place = child, child = 2 * child + 1) {
            child += child + 1 < size && isWorse(child + 1, scores[child], rows[child]) ? 1 : 0;
            if (!isWorse(child, score, row)) {
                break;
            }
            move(child, place);
        }
        scores[place] = score;
        rows[place] = row;
    }

    private boolean isWorse(int place, double score, long row) {
        return scores[place] < score || scores[place] == score && rows[place] > row;
    }

    private void move(int from, int to) {
        scores[to] = scores[from];
        rows[to] = rows[from];
    }

    void clear() {
        size = 0;
    }
}
