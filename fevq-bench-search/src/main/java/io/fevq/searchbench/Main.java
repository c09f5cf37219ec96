package io.fevq.searchbench;

import io.fevq.chart.Chart;
import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import io.fevq.codec.VectorSearch;
import io.fevq.lucene.FevqFlatVectorsFormat;
import io.fevq.lucene.FevqHnswVectorsFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104HnswScalarQuantizedVectorsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104ScalarQuantizedVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.quantization.QuantizedByteVectorValues.ScalarEncoding;

/** Races the searches on one thread, in turns, and prints a Markdown table of recall@10 and speed. */
public final class Main {
    private static final int TURNS = 7;
    private static final int[] BEAMS = {10, 20, 40, 80, 160, 320};

    private final Corpus corpus;
    private final Path scratch = Files.createTempDirectory("fevq-bench");
    private final List<Entrant> entrants = new ArrayList<>();

    private Main(Corpus corpus) throws IOException {
        this.corpus = corpus;
    }

    /** Takes the folder of base.npy and queries.npy, the chart to draw, and perhaps a model that fevq 1.0 trained. */
    public static void main(String[] args) throws IOException {
        Main race = new Main(Corpus.read(Path.of(args[0])));
        try {
            if (args.length > 2) {
                race.addFirstScorer(Path.of(args[2]));
            }
            for (int bits = 1; bits <= 4; bits++) {
                race.addLibrary(bits);
            }
            race.addLucene();
            race.run();
            race.draw(Path.of(args[1]));
        } finally {
            IOUtils.rm(race.scratch);
        }
    }

    private byte[] codes(VectorModel model) {
        byte[] codes = new byte[corpus.rows() * model.bytesPerVector()];
        IntStream.range(0, corpus.rows())
                .parallel()
                .forEach(row ->
                        model.encode(corpus.vectors(), row * corpus.width(), codes, row * model.bytesPerVector()));
        return codes;
    }

    private double bytes(VectorModel model) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        model.save(file);
        return model.bytesPerVector() + (double) file.size() / corpus.rows();
    }

    private void addFirstScorer(Path file) throws IOException {
        VectorModel model = VectorModel.load(new ByteArrayInputStream(Files.readAllBytes(file)));
        byte[] codes = codes(model);
        entrants.add(new Entrant("version 1 codes", "Scorer", bytes(model), query -> {
            VectorModel.Scorer scorer = model.scorer(query, Similarity.DOT_PRODUCT);
            return Corpus.best(corpus.rows(), row -> scorer.score(codes, row * model.bytesPerVector()));
        }));
    }

    private void addLibrary(int bits) throws IOException {
        VectorModel model = VectorModel.train(corpus.source(), bits);
        VectorSearch search = VectorSearch.of(model, codes(model)).withThreads(1);
        entrants.add(new Entrant(
                "fevq VectorSearch",
                bits + " bits",
                bytes(model),
                query -> Arrays.stream(search.nearest(query, Corpus.TOP).rows())
                        .mapToInt(row -> (int) row)
                        .toArray()));
    }

    private Index index(String name, KnnVectorsFormat format) throws IOException {
        Index index = Index.build(corpus, format, scratch.resolve(name));
        System.out.printf(Locale.ROOT, "- %s: indexed in %.1f s%n", name, index.seconds());
        return index;
    }

    private void addLucene() throws IOException {
        VectorModel model = VectorModel.train(corpus.source(), 4);
        KnnSearchStrategy usual = KnnSearchStrategy.Hnsw.DEFAULT;
        entrants.add(
                index("fevq flat", new FevqFlatVectorsFormat(model)).entrant("fevq flat", "4 bits", Corpus.TOP, usual));
        entrants.add(index("Lucene flat", new Lucene104ScalarQuantizedVectorsFormat(ScalarEncoding.PACKED_NIBBLE))
                .entrant("Lucene flat", "4 bits", Corpus.TOP, usual));
        Index ours = index("fevq HNSW", new FevqHnswVectorsFormat(model));
        Index theirs = index(
                "Lucene HNSW",
                new Lucene104HnswScalarQuantizedVectorsFormat(
                        ScalarEncoding.PACKED_NIBBLE,
                        Lucene99HnswVectorsFormat.DEFAULT_MAX_CONN,
                        Lucene99HnswVectorsFormat.DEFAULT_BEAM_WIDTH));
        for (int beam : BEAMS) {
            entrants.add(ours.entrant("fevq HNSW", "beam " + beam, Corpus.TOP, new FevqHnswVectorsFormat.Beam(beam)));
        }
        for (int beam : BEAMS) {
            entrants.add(theirs.entrant("Lucene HNSW", "k " + beam, beam, usual));
        }
    }

    private void run() throws IOException {
        for (Entrant entrant : entrants) {
            // The old scorer would take minutes for all queries.
            if (!entrant.setting.equals("Scorer")) {
                entrant.judge(corpus);
            }
        }
        for (int turn = 0; turn < TURNS; turn++) {
            for (Entrant entrant : entrants) {
                entrant.takeTurn(corpus);
            }
        }
        System.out.printf(
                "%nJava %s, %,d vectors%n%n| search | setting | bytes a vector | recall@10 | queries a second |%n|---|---|--:|--:|--:|%n",
                Runtime.version(), corpus.rows());
        for (Entrant entrant : entrants) {
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.1f | %.3f | %,.1f |%n",
                    entrant.series,
                    entrant.setting,
                    entrant.bytes,
                    entrant.recall,
                    entrant.speed());
        }
    }

    private void draw(Path svg) throws IOException {
        Chart chart = new Chart("Top-10 search of MiniLM embeddings, one thread", "recall@10", "queries a second")
                .logarithmic();
        entrants.stream()
                .collect(Collectors.groupingBy(entrant -> entrant.series, LinkedHashMap::new, Collectors.toList()))
                .forEach((series, points) -> chart.add(
                        series,
                        Chart.Style.LINE_AND_POINTS,
                        points.stream().mapToDouble(point -> point.recall).toArray(),
                        points.stream().mapToDouble(Entrant::speed).toArray()));
        try (OutputStream out = Files.newOutputStream(svg)) {
            chart.writeTo(out);
        }
    }
}
