package io.fevq.searchbench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;

/** A Lucene index of one segment, built on one thread with the default buffer and then merged. */
record Index(IndexSearcher searcher, double bytesPerVector, double seconds) {
    private static final String FIELD = "vector";

    static Index build(Corpus corpus, KnnVectorsFormat format, Path folder) throws IOException {
        // This policy keeps the documents in order, so that their numbers are the rows'.
        IndexWriterConfig config = new IndexWriterConfig()
                .setUseCompoundFile(false)
                .setMergePolicy(new LogDocMergePolicy())
                .setMergeScheduler(new SerialMergeScheduler())
                .setCodec(new Lucene104Codec() {
                    @Override
                    public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                        return format;
                    }
                });
        Directory directory = new MMapDirectory(folder);
        long start = System.nanoTime();
        try (IndexWriter writer = new IndexWriter(directory, config.setOpenMode(IndexWriterConfig.OpenMode.CREATE))) {
            for (int row = 0; row < corpus.rows(); row++) {
                writer.addDocument(List.of(
                        new KnnFloatVectorField(FIELD, corpus.vector(row), VectorSimilarityFunction.DOT_PRODUCT)));
            }
            writer.forceMerge(1);
        }
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        double bytes = 0;
        for (String file : directory.listAll()) {
            bytes += (double) directory.fileLength(file);
        }
        return new Index(new IndexSearcher(DirectoryReader.open(directory)), bytes / corpus.rows(), seconds);
    }

    /** Asks for k neighbors and keeps the best ten. */
    Entrant entrant(String series, String setting, int k, KnnSearchStrategy strategy) {
        return new Entrant(
                series,
                setting,
                bytesPerVector,
                query -> Arrays.stream(
                                searcher.search(new KnnFloatVectorQuery(FIELD, query, k, null, strategy), Corpus.TOP)
                                        .scoreDocs)
                        .mapToInt(hit -> hit.doc)
                        .toArray());
    }
}
