package io.fevq.searchbench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One way to search at one setting, and its results so far. */
final class Entrant {
    /** Returns ten rows. */
    interface Finder {
        int[] find(float[] query) throws IOException;
    }

    private static final Duration TURN = Duration.ofMillis(400);

    final String series;
    final String setting;
    final double bytes;
    private final Finder finder;
    private final List<Double> speeds = new ArrayList<>();
    private int next;
    double recall = Double.NaN;

    /** The bytes are those of a vector, with its share of all else that is stored. */
    Entrant(String series, String setting, double bytes, Finder finder) {
        this.series = series;
        this.setting = setting;
        this.bytes = bytes;
        this.finder = finder;
    }

    /** Runs every query, which also warms the code up. */
    void judge(Corpus corpus) throws IOException {
        long hits = 0;
        for (int query = 0; query < corpus.truth().length; query++) {
            hits += corpus.hits(query, finder.find(corpus.query(query)));
        }
        recall = (double) hits / corpus.truth().length / Corpus.TOP;
    }

    void takeTurn(Corpus corpus) throws IOException {
        long start = System.nanoTime();
        int done = 0;
        for (; System.nanoTime() - start < TURN.toNanos(); done++) {
            finder.find(corpus.query(next++ % corpus.truth().length));
        }
        speeds.add(1e9 * done / (double) (System.nanoTime() - start));
    }

    /** The median of the turns, in queries a second. */
    double speed() {
        return speeds.stream().sorted().toList().get(speeds.size() / 2);
    }
}
