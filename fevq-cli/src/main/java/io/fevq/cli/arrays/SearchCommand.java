package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Saved;
import io.fevq.cli.common.Task;
import io.fevq.cli.common.VectorModule;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.BadFileException;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Similarity;
import io.fevq.codec.VectorSearch;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Find the rows nearest to queries, straight from their codes.",
        footer = {"", "Example:", "  fevq search codes.fevq queries.npy --model embeddings.fevqm -k 10 -o ids.npy"})
public final class SearchCommand extends Task {
    private static final int SHOWN_QUERIES = 20;

    /** The most results that are held in memory. */
    private static final long MOST_RESULTS = 1 << 27;

    @Parameters(index = "0", paramLabel = "CODES", description = "A .fevq file that compress --model wrote.")
    Path input;

    @Parameters(index = "1", paramLabel = "QUERIES", description = "Vectors, one a row.")
    Path queries;

    @Option(names = "--model", order = 1, required = true, paramLabel = "M", description = "The model of the codes.")
    Path model;

    @Option(
            names = "-k",
            order = 2,
            paramLabel = "K",
            description = "How many rows to find for each query (default: 10).")
    int wanted = 10;

    @Option(
            names = "--similarity",
            order = 3,
            paramLabel = "KIND",
            description = "dot_product (the default), cosine or euclidean.")
    Similarity similarity = Similarity.DOT_PRODUCT;

    @Option(
            names = {"-o", "--output"},
            order = 4,
            paramLabel = "IDS",
            description = "Write the row numbers, one row for each query, nearest first.")
    @Nullable
    Path output;

    @Option(names = "--scores", order = 5, paramLabel = "SCORES", description = "Write their scores likewise.")
    @Nullable
    Path scores;

    @Option(
            names = "--only",
            order = 6,
            paramLabel = "ROWS",
            description = "Search only the rows whose numbers this array file lists.")
    @Nullable
    Path only;

    @Option(
            names = "--shortlist",
            order = 7,
            paramLabel = "N",
            description = "Decode this many codes of every 131,072 (default: as many as are in doubt).")
    @Nullable
    Integer shortlist;

    @Option(
            names = "--array",
            order = 8,
            paramLabel = "NAME",
            description = "The array to search, if the file has several.")
    @Nullable
    String array;

    @Option(names = "--threads", order = 9, paramLabel = "N", description = "Threads to use (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    InputFlags reading = new InputFlags();

    @Mixin
    Outputs outputs = new Outputs();

    private @Nullable Path subject;

    @Override
    protected Object subject() {
        return subject != null ? subject : input;
    }

    @Override
    protected Outcome run() throws IOException {
        if (wanted < 1) {
            throw usage("-k must be at least 1");
        }
        for (Path target : Stream.of(output, scores).filter(Objects::nonNull).toList()) {
            outputs.create(target, input, queries, model, only).close();
        }
        try (Bar bar = new Bar("search");
                FevqFile file = FevqFile.open(Saved.seekable(input));
                ArrayFile asked = reading.open(queries, this)) {
            VectorModule.loadFor(file.dataset());
            VectorSearch all = VectorSearch.of(Saved.model(model), InputFlags.one(file.dataset(), array));
            VectorSearch search = fromFlags(() -> (shortlist == null ? all : all.withShortlist(shortlist))
                    .withSimilarity(similarity)
                    .withThreads(threads));
            long[] rows = only == null ? null : listedRows(only, all.rows());
            int count = (int) Math.min(wanted, rows == null ? all.rows() : rows.length);
            if (count < wanted) {
                warn(input + ": there are only " + Text.count(count, "row") + " to search");
            }
            subject = queries;
            ArraySource vectors = InputFlags.one(asked.dataset(), null);
            if (vectors.info().shape().length > 1 && vectors.info().rows() * count > MOST_RESULTS) {
                throw new IllegalArgumentException(
                        "that is over " + Text.count(MOST_RESULTS, "result") + "; search with fewer queries at a time");
            }
            try {
                return report(
                        (rows == null ? search : search.withFilter(row -> Arrays.binarySearch(rows, row) >= 0))
                                .nearest(vectors, wanted),
                        count,
                        all.rows(),
                        bar.seconds());
            } catch (BadFileException damaged) {
                subject = input;
                throw damaged;
            }
        }
    }

    /** Sorted, and each once. */
    private long[] listedRows(Path path, long rows) throws IOException {
        subject = path;
        try (ArrayFile file = ArrayFile.open(path)) {
            double[] numbers = InputFlags.one(file.dataset(), null).toDoubles();
            for (int i = 0; i < numbers.length; i++) {
                if (!(numbers[i] >= 0 && numbers[i] < (double) rows && numbers[i] == Math.rint(numbers[i]))) {
                    throw new IllegalArgumentException(
                            "value " + i + " is " + numbers[i] + ", and " + input + " has the rows 0 to " + (rows - 1));
                }
            }
            return Arrays.stream(numbers)
                    .mapToLong(number -> (long) number)
                    .sorted()
                    .distinct()
                    .toArray();
        }
    }

    private Outcome report(List<VectorSearch.Neighbors> found, int count, long rows, double seconds)
            throws IOException {
        if (output != null) {
            ByteBuffer bytes =
                    ByteBuffer.allocate(Long.BYTES * count * found.size()).order(ByteOrder.LITTLE_ENDIAN);
            found.forEach(neighbors -> Arrays.stream(neighbors.rows()).forEach(bytes::putLong));
            ArrayFile.write(
                    Dataset.of(ArraySource.of(
                            new ArrayInfo("", DataType.of(DataType.Kind.SIGNED, 64), found.size(), count),
                            bytes.array())),
                    output,
                    outputs.force);
        }
        if (scores != null) {
            double[] values = found.stream()
                    .flatMapToDouble(neighbors -> Arrays.stream(neighbors.scores()))
                    .toArray();
            ArrayFile.write(Dataset.of(ArraySource.of("", values, found.size(), count)), scores, outputs.force);
        }
        Outcome outcome = new Outcome()
                .put("queries", found.size())
                .put("rows", rows)
                .put("k", count)
                .put("seconds", seconds)
                .line(input + ": the nearest " + count + " of " + Text.count(rows, "row") + " for "
                        + Text.count(found.size()) + (found.size() == 1 ? " query, " : " queries, ")
                        + Text.fixed(seconds, 2) + " s" + (output == null ? "" : " -> " + output));
        if (output != null) {
            return outcome.put("output", output.toString());
        }
        for (int i = 0; i < Math.min(found.size(), SHOWN_QUERIES); i++) {
            outcome.line("  " + i + ": "
                    + Arrays.stream(found.get(i).rows())
                            .mapToObj(Long::toString)
                            .collect(Collectors.joining(" ")));
        }
        if (found.size() > SHOWN_QUERIES) {
            outcome.line("  and " + Text.count(found.size() - SHOWN_QUERIES) + " more; write them all with -o");
        }
        return outcome.put(
                "results",
                found.stream()
                        .map(neighbors -> new Outcome()
                                .put("rows", neighbors.rows())
                                .put(
                                        "scores",
                                        Arrays.stream(neighbors.scores())
                                                .boxed()
                                                .toList()))
                        .toList());
    }
}
