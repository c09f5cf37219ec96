package io.fevq.lucene;

import io.fevq.codec.scan.Scanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.index.DocIDMerger;
import org.apache.lucene.index.DocsWithFieldSet;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.store.IndexOutput;
import org.jspecify.annotations.Nullable;

/**
 * Merges one field of several segments by copying its codes. Floats from another format are coded once. Only where the
 * segments have different models must some codes be decoded and coded again.
 */
final class CodeMerger {
    /** The format's own model, unless the segments have codes and none has that one: then the one of most vectors. */
    final FieldModel model;

    private final FieldInfo field;
    private final MergeState merge;
    private final List<Source> sources = new ArrayList<>();

    /** One segment's vectors, in the order of its documents. */
    private static final class Source extends DocIDMerger.Sub {
        final FloatVectorValues values;
        final KnnVectorValues.DocIndexIterator docs;

        Source(MergeState.DocMap map, FloatVectorValues values) {
            super(map);
            this.values = values;
            docs = values.iterator();
        }

        @Override
        public int nextDoc() throws IOException {
            return docs.nextDoc();
        }
    }

    CodeMerger(FieldInfo field, MergeState merge, FieldModel own) throws IOException {
        this.field = field;
        this.merge = merge;
        Map<FieldModel, Long> counts = new LinkedHashMap<>();
        for (int i = 0; i < merge.knnVectorsReaders.length; i++) {
            boolean has = merge.knnVectorsReaders[i] != null
                    && KnnVectorsWriter.MergedVectorValues.hasVectorValues(merge.fieldInfos[i], field.name);
            FloatVectorValues values = has ? merge.knnVectorsReaders[i].getFloatVectorValues(field.name) : null;
            if (values != null && values.size() > 0) {
                sources.add(new Source(merge.docMaps[i], values));
                CodeValues codes = codesBehind(merge.knnVectorsReaders[i].getFloatVectorValues(field.name));
                if (codes != null) {
                    counts.merge(codes.model, (long) values.size(), Long::sum);
                }
            }
        }
        model = counts.isEmpty() || counts.containsKey(own)
                ? own
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
        if (counts.size() > 1 && merge.infoStream.isEnabled("VV")) {
            merge.infoStream.message(
                    "VV",
                    "the field \"" + field.name + "\" has " + counts.size()
                            + " models, so some of its vectors are quantised again");
        }
    }

    private static @Nullable CodeValues codesBehind(FloatVectorValues values) throws IOException {
        KnnVectorValues.DocIndexIterator docs = values.iterator();
        return docs.nextDoc() == DocIdSetIterator.NO_MORE_DOCS
                ? null
                : CodeValues.ownerOf(values.vectorValue(docs.index()));
    }

    /** Writes the codes, and returns their documents. */
    DocsWithFieldSet writeTo(IndexOutput out) throws IOException {
        Scanner scanner = model.scanner(field.getVectorSimilarityFunction());
        StoredCodes.Writer writer = new StoredCodes.Writer(scanner, out);
        DocsWithFieldSet docs = new DocsWithFieldSet();
        byte[] fresh = new byte[scanner.codeBytes()];
        DocIDMerger<Source> merged = DocIDMerger.of(sources, merge.needsIndexSort);
        for (Source source = merged.next(); source != null; source = merged.next()) {
            writer.add(codeOf(source.values, source.docs.index(), scanner, fresh));
            docs.add(source.mappedDocID);
        }
        writer.endTile();
        return docs;
    }

    private byte[] codeOf(FloatVectorValues values, int ord, Scanner scanner, byte[] fresh) throws IOException {
        if (values instanceof CodeValues codes && isSame(codes)) {
            return codes.code(ord);
        }
        float[] vector = values.vectorValue(ord);
        CodeValues owner = CodeValues.ownerOf(vector);
        if (owner != null && isSame(owner)) {
            return owner.decodedCode();
        }
        scanner.encode(vector, fresh);
        return fresh;
    }

    private boolean isSame(CodeValues codes) {
        return codes.model.equals(model);
    }
}
