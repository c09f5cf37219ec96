package io.fevq.lucene;

import io.fevq.codec.scan.Estimator;
import io.fevq.codec.scan.Query;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.DataAccessHint;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.RamUsageEstimator;
import org.apache.lucene.util.hnsw.CloseableRandomVectorScorerSupplier;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;
import org.apache.lucene.util.hnsw.UpdateableRandomVectorScorer;

/**
 * Scores codes against each other while a graph is built. One side is decoded and prepared as a query, and the other is read
 * by its front. The builder changes sides some hundred times for each vector it adds, so prepared queries are kept.
 */
record GraphScorers(CodeValues codes, Prepared prepared) implements RandomVectorScorerSupplier {
    /** Each vector as a query, for each kind of code. */
    interface Prepared {
        /** A lookup for one thread, over its own view of the codes. */
        Lookup open(CodeValues codes) throws IOException;
    }

    /** The array is valid until the next call for the same kind. */
    interface Lookup {
        long[] of(int ord, int kind) throws IOException;
    }

    /** Prepares a query when it is first asked for, and keeps it on the heap. */
    static final class InMemory implements Prepared {
        private final long[][][] byKind = new long[Estimator.KINDS][0][];
        private volatile long bytes;

        long bytes() {
            return bytes;
        }

        @Override
        public Lookup open(CodeValues codes) {
            Estimator estimator = codes.scanner.estimator();
            return (ord, kind) -> of(codes, estimator, ord, kind);
        }

        private synchronized long[] of(CodeValues codes, Estimator estimator, int ord, int kind) throws IOException {
            if (ord >= byKind[kind].length || byKind[kind][ord] == null) {
                Query query = codes.query(codes.vectorValue(ord));
                long added = 0;
                // Decoding is most of the work, so it serves all the kinds met so far.
                for (int other = 0; other < byKind.length; other++) {
                    byKind[other] = other == kind || byKind[other].length > 0
                            ? ArrayUtil.grow(byKind[other], ord + 1)
                            : byKind[other];
                    if (byKind[other].length > 0 && byKind[other][ord] == null) {
                        byKind[other][ord] = estimator.prepare(query, other);
                        added += RamUsageEstimator.NUM_BYTES_OBJECT_REF + RamUsageEstimator.sizeOf(byKind[other][ord]);
                    }
                }
                bytes = bytes + added;
            }
            return byKind[kind][ord];
        }
    }

    /** Prepares all queries into a temporary file, so that a merge needs no heap for them. */
    static CloseableRandomVectorScorerSupplier onDisk(CodeValues codes, SegmentWriteState state) throws IOException {
        Estimator estimator = codes.scanner.estimator();
        BitSet present = new BitSet();
        for (int ord = 0; ord < codes.size(); ord++) {
            present.set(estimator.kindOf(codes.front(ord), 0));
        }
        int[] kinds = present.stream().toArray();
        IndexOutput out = state.directory.createTempOutput(state.segmentInfo.name, "fevq-queries", state.context);
        List<Closeable> undo =
                new ArrayList<>(List.<Closeable>of(out, () -> state.directory.deleteFile(out.getName())));
        try {
            for (int ord = 0; ord < codes.size(); ord++) {
                Query query = codes.query(codes.vectorValue(ord));
                for (int kind : kinds) {
                    for (long word : estimator.prepare(query, kind)) {
                        out.writeLong(word);
                    }
                }
            }
            CodecUtil.writeFooter(out);
            out.close();
            IndexInput in =
                    state.directory.openInput(out.getName(), IOContext.DEFAULT.withHints(DataAccessHint.RANDOM));
            undo.set(0, in);
            List<Closeable> atEnd = List.copyOf(undo);
            undo.clear();
            return CloseableRandomVectorScorerSupplier.create(
                    new GraphScorers(codes, view -> lookup(in.clone(), kinds, estimator.longs())),
                    codes.size(),
                    () -> IOUtils.close(atEnd));
        } finally {
            IOUtils.closeWhileHandlingException(undo);
        }
    }

    private static Lookup lookup(IndexInput in, int[] kinds, int longs) {
        long[][] buffers = new long[kinds.length][longs];
        return (ord, kind) -> {
            int place = Arrays.binarySearch(kinds, kind);
            in.seek(((long) ord * kinds.length + place) * longs * Long.BYTES);
            in.readLongs(buffers[place], 0, longs);
            return buffers[place];
        };
    }

    @Override
    public UpdateableRandomVectorScorer scorer() throws IOException {
        CodeValues own = codes.copy();
        Lookup lookup = prepared.open(codes.copy());
        Estimator estimator = own.scanner.estimator();
        return new UpdateableRandomVectorScorer.AbstractUpdateableRandomVectorScorer(own) {
            private final long[][] byKind = new long[Estimator.KINDS][];

            /** A bit for each kind whose query is that of the present vector. */
            private int ready;

            private int scoring;

            @Override
            public void setScoringOrdinal(int ord) {
                scoring = ord;
                ready = 0;
            }

            @Override
            public float bulkScore(int[] ords, float[] scores, int count) throws IOException {
                own.touch(ords, count);
                return super.bulkScore(ords, scores, count);
            }

            @Override
            public float score(int ord) throws IOException {
                byte[] front = own.front(ord);
                int kind = estimator.kindOf(front, 0);
                if ((ready & 1 << kind) == 0) {
                    byKind[kind] = lookup.of(scoring, kind);
                    ready |= 1 << kind;
                }
                return finite(estimator.estimate(byKind[kind], front, 0));
            }
        };
    }

    /** The graph only compares scores, so a closeness serves as one. */
    static float finite(double closeness) {
        float score = (float) closeness;
        return Float.isInfinite(score) ? Math.copySign(Float.MAX_VALUE, score) : score;
    }

    @Override
    public RandomVectorScorerSupplier copy() {
        return this;
    }
}
