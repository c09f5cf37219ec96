package io.fevq.lucene;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.hnsw.FlatVectorsReader;
import org.apache.lucene.codecs.hnsw.FlatVectorsScorer;
import org.apache.lucene.codecs.lucene95.OrdToDocDISIReaderConfiguration;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.FileDataHint;
import org.apache.lucene.store.FileTypeHint;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.hnsw.HnswGraph;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link CodeWriter} wrote, and searches it by a scan. */
final class CodeReader extends FlatVectorsReader {
    private final Map<String, StoredCodes.Place> places = new HashMap<>();
    private final FlatVectorsReader uncoded;
    private final IndexInput data;

    CodeReader(SegmentReadState state) throws IOException {
        readMeta(state);
        List<Closeable> opened = new ArrayList<>();
        try {
            uncoded = FevqFlatVectorsFormat.UNCODED.fieldsReader(state);
            opened.add(uncoded);
            data = state.directory.openInput(
                    fileName(state, CodeWriter.DATA_EXTENSION),
                    state.context.withHints(FileTypeHint.DATA, FileDataHint.KNN_VECTORS));
            opened.add(data);
            checkHeader(data, CodeWriter.DATA_NAME, state);
            CodecUtil.retrieveChecksum(data);
            opened.clear();
        } finally {
            IOUtils.closeWhileHandlingException(opened);
        }
    }

    private static String fileName(SegmentReadState state, String extension) {
        return IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, extension);
    }

    private static void checkHeader(IndexInput in, String name, SegmentReadState state) throws IOException {
        CodecUtil.checkIndexHeader(
                in, name, CodeWriter.VERSION, CodeWriter.VERSION, state.segmentInfo.getId(), state.segmentSuffix);
    }

    private void readMeta(SegmentReadState state) throws IOException {
        try (ChecksumIndexInput meta = state.directory.openChecksumInput(fileName(state, CodeWriter.META_EXTENSION))) {
            Throwable fault = null;
            try {
                checkHeader(meta, CodeWriter.META_NAME, state);
                for (int number = meta.readInt(); number != -1; number = meta.readInt()) {
                    readField(meta, state.fieldInfos.fieldInfo(number));
                }
            } catch (IOException | RuntimeException unreadable) {
                fault = unreadable;
            }
            CodecUtil.checkFooter(meta, fault);
        }
    }

    private void readField(IndexInput meta, @Nullable FieldInfo field) throws IOException {
        int length = meta.readVInt();
        if (field == null || length < 0 || length > meta.length()) {
            throw new CorruptIndexException("an unknown field, or a model that is longer than its file", meta);
        }
        byte[] file = new byte[length];
        meta.readBytes(file, 0, length);
        FieldModel model = FieldModel.of(file);
        if (model.width() != field.getVectorDimension()) {
            throw new CorruptIndexException("the model of the field \"" + field.name + "\" has another width", meta);
        }
        VectorSimilarityFunction similarity = field.getVectorSimilarityFunction();
        int count = meta.readVInt();
        places.put(
                field.name,
                new StoredCodes.Place(
                        model,
                        similarity,
                        count,
                        meta.readVLong(),
                        (long) count * model.scanner(similarity).codeBytes(),
                        OrdToDocDISIReaderConfiguration.fromStoredMeta(meta, count)));
    }

    /** A field's codes; none if it is stored uncoded. */
    @Nullable
    StoredCodes codes(String field) throws IOException {
        StoredCodes.Place place = places.get(field);
        return place == null ? null : new StoredCodes(place, data);
    }

    @Override
    public FloatVectorValues getFloatVectorValues(String field) throws IOException {
        StoredCodes codes = codes(field);
        return codes != null ? codes : uncoded.getFloatVectorValues(field);
    }

    @Override
    public ByteVectorValues getByteVectorValues(String field) throws IOException {
        return uncoded.getByteVectorValues(field);
    }

    @Override
    public FlatVectorsScorer getFlatVectorScorer(String field) {
        return CodeScorer.INSTANCE;
    }

    @Override
    public RandomVectorScorer getRandomVectorScorer(String field, float[] target) throws IOException {
        StoredCodes codes = codes(field);
        return codes != null ? codes.exactScorer(target) : uncoded.getRandomVectorScorer(field, target);
    }

    @Override
    public RandomVectorScorer getRandomVectorScorer(String field, byte[] target) throws IOException {
        return uncoded.getRandomVectorScorer(field, target);
    }

    @Override
    public void search(String field, float[] target, KnnCollector collector, AcceptDocs accepted) throws IOException {
        StoredCodes codes = codes(field);
        if (codes != null && codes.scanner.estimates()) {
            new CodeSearch(codes, target, collector, accepted).run(HnswGraph.EMPTY);
        } else {
            scoreAll(getRandomVectorScorer(field, target), collector, accepted);
        }
    }

    @Override
    public void search(String field, byte[] target, KnnCollector collector, AcceptDocs accepted) throws IOException {
        scoreAll(getRandomVectorScorer(field, target), collector, accepted);
    }

    private static void scoreAll(RandomVectorScorer scorer, KnnCollector collector, AcceptDocs accepted)
            throws IOException {
        Bits ords = scorer.getAcceptOrds(accepted.bits());
        for (int ord = 0; collector.k() > 0 && ord < scorer.maxOrd() && !collector.earlyTerminated(); ord++) {
            if (ords == null || ords.get(ord)) {
                collector.incVisitedCount(1);
                collector.collect(scorer.ordToDoc(ord), scorer.score(ord));
            }
        }
    }

    @Override
    public void checkIntegrity() throws IOException {
        CodecUtil.checksumEntireFile(data);
        uncoded.checkIntegrity();
    }

    /** The codes count under the key of the vectors themselves, since there are no others. */
    @Override
    public Map<String, Long> getOffHeapByteSize(FieldInfo field) {
        StoredCodes.Place place = places.get(field.name);
        return place != null ? Map.of("vec", place.bytes()) : uncoded.getOffHeapByteSize(field);
    }

    @Override
    public long ramBytesUsed() {
        return uncoded.ramBytesUsed()
                + places.values().stream()
                        .mapToLong(place -> place.model().file.length)
                        .sum();
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(data, uncoded);
    }
}
