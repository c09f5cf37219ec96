package io.fevq.codec;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.Region;
import io.fevq.codec.scan.Ranking;
import io.fevq.codec.scan.Scanner;
import io.fevq.codec.scan.Search;
import io.fevq.codec.scan.Shortlist;
import io.fevq.codec.vector.VectorQuery;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;

/**
 * Finds the rows nearest to queries, straight from their codes. It scans each code's prefix, and decodes only those that
 * could be among the nearest. Immutable and thread-safe; each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * long[] rows = VectorSearch.of(model, codes).withSimilarity(Similarity.COSINE).nearest(query, 10).rows();
 * }</pre>
 *
 * <p>Results do not depend on the number of threads. Codes under 16 bytes, and those of a model of version 1, have no
 * prefix and are all decoded.
 */
public final class VectorSearch {
    private final VectorModel model;
    private final Region codes;
    private final Similarity similarity;
    private final int shortlist;
    private final LongPredicate filter;
    private final int threads;

    /**
     * What one query found, nearest first. Of equally near rows the lower comes first.
     *
     * @param rows the row numbers; fewer than were asked for if no more pass the filter
     * @param scores what a {@link VectorModel.Scorer} gives each
     */
    public record Neighbors(long[] rows, double[] scores) {}

    private VectorSearch(
            VectorModel model, Region codes, Similarity similarity, int shortlist, LongPredicate filter, int threads) {
        this.model = model;
        this.codes = codes;
        this.similarity = similarity;
        this.shortlist = shortlist;
        this.filter = filter;
        this.threads = threads;
    }

    private static VectorSearch of(VectorModel model, Region codes) {
        if (codes.size() % model.bytesPerVector() != 0) {
            throw new IllegalArgumentException(
                    codes.size() + " bytes are not whole codes of " + model.bytesPerVector() + " bytes");
        }
        return new VectorSearch(
                model,
                codes,
                Similarity.DOT_PRODUCT,
                Shortlist.ADAPTIVE,
                row -> true,
                Runtime.getRuntime().availableProcessors());
    }

    /** Searches codes that lie one after another, without copying them. */
    public static VectorSearch of(VectorModel model, byte[] codes) {
        return of(model, Region.of(codes));
    }

    /**
     * Searches any number of codes in bounded memory: an array of a file that {@link Compressor#of(VectorModel)} wrote, or bytes
     * that hold one code after another.
     *
     * @throws BadFileException if the file's array was coded with another model
     * @throws IllegalArgumentException if the array holds no codes
     */
    public static VectorSearch of(VectorModel model, ArraySource codes) throws IOException {
        if (codes instanceof StoredArray stored && stored.method().equals("model")) {
            return of(model, stored.codes(model));
        }
        if (codes.info().type().bits() != Byte.SIZE || codes instanceof StoredArray stored && !stored.isExact()) {
            throw new IllegalArgumentException(codes.info() + " does not hold the codes of a vector model");
        }
        return of(model, new Region() {
            @Override
            public long size() {
                return codes.info().bytes();
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) throws IOException {
                codes.read(position, into, offset, length);
            }
        });
    }

    /** Sets what nearness means; the default is the dot product. */
    public VectorSearch withSimilarity(Similarity similarity) {
        return new VectorSearch(model, codes, Objects.requireNonNull(similarity), shortlist, filter, threads);
    }

    /**
     * Decodes a fixed number of codes, the best by their prefixes, in each stretch of up to 131,072 rows, and never fewer
     * than are asked for. By default it decodes as many as the prefixes leave in doubt.
     */
    public VectorSearch withShortlist(int codesToDecode) {
        if (codesToDecode < 1) {
            throw new IllegalArgumentException("a shortlist needs at least one row");
        }
        return new VectorSearch(model, codes, similarity, codesToDecode, filter, threads);
    }

    /** Finds only rows whose number passes a test. It is called from several threads, and not for every row. */
    public VectorSearch withFilter(LongPredicate rows) {
        return new VectorSearch(model, codes, similarity, shortlist, Objects.requireNonNull(rows), threads);
    }

    /** Sets the most threads to use; the default is one for each processor. */
    public VectorSearch withThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("at least one thread is needed");
        }
        return new VectorSearch(model, codes, similarity, shortlist, filter, threads);
    }

    /** Returns the number of codes. */
    public long rows() {
        return codes.size() / model.bytesPerVector();
    }

    /**
     * Finds up to k rows for one query.
     *
     * @throws IllegalArgumentException if the query has another width than the model or a value that is not finite, or a code is damaged
     */
    public Neighbors nearest(float[] query, int k) throws IOException {
        return nearest(ArraySource.of("", query), k).get(0);
    }

    /**
     * Finds up to k rows for each of a batch of queries, which is faster than one by one.
     *
     * @param queries one in each row, or a single one
     * @throws IllegalArgumentException as for one query
     */
    public List<Neighbors> nearest(ArraySource queries, int k) throws IOException {
        ArrayInfo info = queries.info();
        long width = info.shape().length < 2 ? info.values() : info.rows() > 0 ? info.rowValues() : model.width();
        if (width != model.width()) {
            throw new IllegalArgumentException(
                    "a query has " + width + " values, and the model is for " + model.width());
        }
        if (k < 1) {
            throw new IllegalArgumentException("at least one neighbor must be asked for, not " + k);
        }
        float[] values = queries.toFloats();
        for (int i = 0; i < values.length; i++) {
            if (!Float.isFinite(values[i])) {
                throw new IllegalArgumentException(
                        "value " + i % width + " of query " + i / width + " is " + values[i]);
            }
        }
        try {
            Search search = new Search(new Scanner(model.coders, similarity), codes, shortlist, filter, threads);
            return Arrays.stream(search.run(values, k)).map(this::neighbors).toList();
        } catch (MalformedException fault) {
            throw VectorModel.notACode(fault);
        }
    }

    private Neighbors neighbors(Ranking ranking) {
        long[] rows = new long[ranking.size()];
        double[] scores = new double[rows.length];
        for (int rank = rows.length - 1; rank >= 0; rank--) {
            rows[rank] = ranking.worstRow();
            scores[rank] = VectorQuery.score(similarity, ranking.worstScore());
            ranking.dropWorst();
        }
        return new Neighbors(rows, scores);
    }

    @Override
    public String toString() {
        return "VectorSearch[" + rows() + " codes, " + similarity + "]";
    }
}
