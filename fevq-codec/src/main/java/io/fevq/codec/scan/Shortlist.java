package io.fevq.codec.scan;

import java.io.IOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds a query's nearest among the codes that are offered. It keeps those whose estimates could be among the best,
 * and then decodes them, most promising first, until no other is likely to get in. For one thread.
 */
public final class Shortlist {
    /** As a length: as many as the estimates' errors call for. */
    public static final int ADAPTIVE = 0;

    /** As a length: fewer than that, for a walk through a graph, which misses more than a shortlist does. A row may then be offered twice. */
    public static final int BRISK = -1;

    /** A code is decoded if its estimate plus this many deviations would get in. */
    private static final double HOPE = 2.5;

    private static final double BRISK_HOPE = 0.75;

    /** While scanning, the scores of the best so far are taken to be at least their estimates less this many deviations. */
    private static final double DOUBT = 1;

    /** A sieve takes about as long to make as this many estimates, and rules out little before there is a threshold. */
    private static final int ROWS_BEFORE_SIEVE = 2 * Tile.ROWS;

    /** With this many candidates waiting, they are decoded before the scan goes on. */
    private static final int MOST_WAITING = 1 << 16;

    /** Scores the code of a row exactly. */
    public interface Rescorer {
        double closeness(int row) throws IOException;
    }

    private final Query query;
    private final IntPredicate filter;
    private final Rescorer rescorer;
    private final boolean fixed;
    private final double hope;

    /** The rows admitted so far, if any may come again. */
    private final @Nullable Set<Integer> admitted;

    private final Ranking nearest;

    /** The best cautious estimates, or with a fixed length the shortlist itself. */
    private final Ranking likely;

    /** The candidates, by minus their hopeful estimates, so that the most promising is on top. */
    private final Ranking waiting = new Ranking(Integer.MAX_VALUE);

    private final int[] passed = new int[Tile.ROWS];
    private @Nullable Sieve sieve;
    private int offered;
    private double threshold = Double.NEGATIVE_INFINITY;

    /** The length is how many codes to decode, or one of the two constants. */
    public Shortlist(Query query, int count, int length, IntPredicate filter, Rescorer rescorer) {
        this.query = query;
        this.filter = filter;
        this.rescorer = rescorer;
        fixed = length > 0;
        hope = fixed ? 0 : length == BRISK ? BRISK_HOPE : HOPE;
        admitted = length == BRISK ? new HashSet<>() : null;
        nearest = new Ranking(count);
        likely = new Ranking(Math.max(count, length));
    }

    /** Offers a tile of codes. Their fronts are read only if the model has prefixes. */
    public void offer(Tile tile) throws IOException {
        Estimator estimator = query.estimator;
        if (estimator == null) {
            for (int row = tile.firstRow; row < tile.firstRow + tile.count; row++) {
                if (filter.test(row)) {
                    nearest.offer(rescorer.closeness(row), row);
                }
            }
            return;
        }
        if (offered < ROWS_BEFORE_SIEVE && offered + tile.count >= ROWS_BEFORE_SIEVE) {
            estimator.kindOf(tile.bytes, tile.start + (tile.count - 1) * tile.stride);
            sieve = estimator.sieve(query.exact);
        }
        offered += tile.count;
        for (int i = 0, count = sieve == null ? tile.count : sieve.sift(tile, threshold, passed); i < count; i++) {
            int place = sieve == null ? i : passed[i];
            offer(estimator, tile.bytes, tile.start + place * tile.stride, tile.firstRow + place);
        }
        if (waiting.size() >= MOST_WAITING) {
            rescore();
        }
    }

    /** Offers one code, whose model has prefixes, and returns its estimate. */
    public double offer(byte[] front, int at, int row) {
        return offer(Objects.requireNonNull(query.estimator), front, at, row);
    }

    private double offer(Estimator estimator, byte[] front, int at, int row) {
        long[] prepared = query.prepared(estimator.kindOf(front, at));
        double estimate = estimator.estimate(prepared, front, at);
        double deviation = estimator.deviation();
        double hopeful = estimate + hope * deviation;
        if (hopeful >= threshold && filter.test(row) && (admitted == null || admitted.add(row))) {
            likely.offer(fixed ? estimate : estimate - DOUBT * deviation, row);
            threshold = Math.max(threshold, likely.threshold());
            if (!fixed) {
                waiting.offer(-hopeful, -(long) row);
            }
        }
        return estimate;
    }

    private void rescore() throws IOException {
        for (; waiting.size() > 0 && -waiting.worstScore() >= nearest.threshold(); waiting.dropWorst()) {
            int row = (int) -waiting.worstRow();

            nearest.offer(rescorer.closeness(row), row);
        }
        waiting.clear();
        threshold = Math.max(threshold, nearest.threshold());
    }

    /** Ends the search, and returns the nearest by their closeness. */
    public Ranking finish() throws IOException {
        rescore();
        for (; fixed && likely.size() > 0; likely.dropWorst()) {
            nearest.offer(rescorer.closeness((int) likely.worstRow()), likely.worstRow());
        }
        return nearest;
    }
}
