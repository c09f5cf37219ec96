package io.fevq.lucene;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.hnsw.FlatFieldVectorsWriter;
import org.apache.lucene.codecs.hnsw.FlatVectorsReader;
import org.apache.lucene.codecs.hnsw.FlatVectorsWriter;
import org.apache.lucene.codecs.lucene95.OrdToDocDISIReaderConfiguration;
import org.apache.lucene.index.DocsWithFieldSet;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.Sorter;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.hnsw.CloseableRandomVectorScorerSupplier;
import org.jspecify.annotations.Nullable;

/** Writes a segment's coded fields: their models and places to one file, and their codes and documents to another. */
final class CodeWriter extends FlatVectorsWriter {
    static final String META_EXTENSION = "vfm";
    static final String DATA_EXTENSION = "vfd";
    static final String META_NAME = "FevqVectorsMeta";
    static final String DATA_NAME = "FevqVectorsData";
    static final int VERSION = 0;

    private static final int DOCS_BLOCK_SHIFT = 16;

    private final FevqFlatVectorsFormat format;
    private final SegmentWriteState state;
    private final FlatVectorsWriter uncoded;
    private final IndexOutput meta;
    private final IndexOutput data;
    private final List<FieldBuffer> fields = new ArrayList<>();

    CodeWriter(FevqFlatVectorsFormat format, SegmentWriteState state) throws IOException {
        super(CodeScorer.INSTANCE);
        this.format = format;
        this.state = state;
        List<Closeable> opened = new ArrayList<>();
        try {
            uncoded = FevqFlatVectorsFormat.UNCODED.fieldsWriter(state);
            opened.add(uncoded);
            meta = create(META_EXTENSION, META_NAME, opened);
            data = create(DATA_EXTENSION, DATA_NAME, opened);
            opened.clear();
        } finally {
            IOUtils.closeWhileHandlingException(opened);
        }
    }

    private IndexOutput create(String extension, String name, List<Closeable> opened) throws IOException {
        IndexOutput out = state.directory.createOutput(
                IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, extension), state.context);
        opened.add(out);
        CodecUtil.writeIndexHeader(out, name, VERSION, state.segmentInfo.getId(), state.segmentSuffix);
        return out;
    }

    @Override
    public FlatFieldVectorsWriter<?> addField(FieldInfo field) throws IOException {
        FieldModel model = format.modelFor(field);
        if (model == null) {
            return uncoded.addField(field);
        }
        fields.add(new FieldBuffer(field, model));
        return fields.getLast();
    }

    @Override
    public void flush(int maxDoc, Sorter.@Nullable DocMap sortMap) throws IOException {
        uncoded.flush(maxDoc, sortMap);
        for (FieldBuffer field : fields) {
            int[] order = IntStream.range(0, field.codes.size()).toArray();
            DocsWithFieldSet docs = sortMap == null ? field.getDocsWithFieldSet() : new DocsWithFieldSet();
            if (sortMap != null) {
                mapOldOrdToNewOrd(field.getDocsWithFieldSet(), sortMap, null, order, docs);
            }
            long start = data.alignFilePointer(Long.BYTES);
            StoredCodes.Writer codes =
                    new StoredCodes.Writer(field.model.scanner(field.field.getVectorSimilarityFunction()), data);
            for (int ord : order) {
                codes.add(field.codes.get(ord));
            }
            codes.endTile();
            endField(field.field, field.model, start, docs, maxDoc);
            field.finish();
        }
    }

    @Override
    public void mergeOneFlatVectorField(FieldInfo field, MergeState merge) throws IOException {
        mergeCodes(field, merge);
    }

    @Override
    public @Nullable MergeScorerData mergeOneFlatVectorFieldForMergeScorer(
            FieldInfo field, MergeState merge, IntPredicate needsScorer) throws IOException {
        FieldModel model = mergeCodes(field, merge);
        if (model == null || !model.scanner(field.getVectorSimilarityFunction()).estimates()) {
            return null;
        }
        return new MergeScorerData() {
            @Override
            public CloseableRandomVectorScorerSupplier scorerSupplier(FlatVectorsReader merged) throws IOException {
                return GraphScorers.onDisk((CodeValues) merged.getFloatVectorValues(field.name), state);
            }

            @Override
            public void close() {}
        };
    }

    /** Returns the merged field's model, if it is coded. */
    private @Nullable FieldModel mergeCodes(FieldInfo field, MergeState merge) throws IOException {
        FieldModel own = format.modelFor(field);
        if (own == null) {
            uncoded.mergeOneFlatVectorField(field, merge);
            return null;
        }
        CodeMerger merger = new CodeMerger(field, merge, own);
        long start = data.alignFilePointer(Long.BYTES);
        endField(field, merger.model, start, merger.writeTo(data), state.segmentInfo.maxDoc());
        return merger.model;
    }

    private void endField(FieldInfo field, FieldModel model, long start, DocsWithFieldSet docs, int maxDoc)
            throws IOException {
        meta.writeInt(field.number);
        meta.writeVInt(model.file.length);
        meta.writeBytes(model.file, model.file.length);
        meta.writeVInt(docs.cardinality());
        meta.writeVLong(start);
        OrdToDocDISIReaderConfiguration.writeStoredMeta(DOCS_BLOCK_SHIFT, meta, data, docs.cardinality(), maxDoc, docs);
    }

    @Override
    public void finish() throws IOException {
        uncoded.finish();
        meta.writeInt(-1);
        CodecUtil.writeFooter(meta);
        CodecUtil.writeFooter(data);
    }

    @Override
    public long ramBytesUsed() {
        return uncoded.ramBytesUsed()
                + fields.stream().mapToLong(FieldBuffer::ramBytesUsed).sum();
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(meta, data, uncoded);
    }
}
