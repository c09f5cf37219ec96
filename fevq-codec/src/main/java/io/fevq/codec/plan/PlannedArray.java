package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.file.Storage;
import io.fevq.codec.mask.Scan;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.stream.Schemes;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.train.Coding;
import io.fevq.codec.train.ScannedArray;
import io.fevq.codec.train.SchemeChooser;
import io.fevq.codec.values.RawValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One array on its way into a file: what is known about it, and in the end how it is stored. */
public final class PlannedArray {
    private final ArraySource source;
    private final double weight;
    private final Settings settings;
    private final Spool spool;
    private final Progress progress;
    private @Nullable ScannedArray input;
    private @Nullable Scheme given;
    private Storage storage = Storage.VERBATIM;
    private Region model = Region.EMPTY;
    private Region data = Region.EMPTY;
    private int blockBytes;
    private long dataBytes;

    PlannedArray(ArraySource source, double weight, Settings settings, Spool spool, Progress progress) {
        if (!(weight >= 0)) {
            throw new IllegalArgumentException(
                    "the weight of \"" + source.info().name() + "\" is " + weight);
        }
        this.source = source;
        this.weight = weight;
        this.settings = settings;
        this.spool = spool;
        this.progress = progress;
        dataBytes = source.info().bytes();
    }

    public ArraySource source() {
        return source;
    }

    ArrayInfo info() {
        return source.info();
    }

    double weight() {
        return weight;
    }

    public boolean isExact() {
        return source.isExact() || !info().type().isNumeric() || weight == Double.POSITIVE_INFINITY;
    }

    /** Passes over the array on first use. */
    public ScannedArray input() throws IOException {
        if (input == null) {
            input = ScannedArray.of(source, settings, spool, progress::scanned);
        }
        return input;
    }

    Scan scan() throws IOException {
        return input().scan();
    }

    /** The fewest bytes that hold the array, its mask included, if it is not stored verbatim. */
    long leastCodedBytes() throws IOException {
        long rest =
                scan().census().isConstant() ? info().type().valueType().bits() / 8 : SchemeChooser.leastBytes(input());
        return scan().mask().size() + rest;
    }

    void storeVerbatim() {
        store(Storage.VERBATIM, Region.EMPTY, Region.EMPTY, info().bytes(), 0);
    }

    void storeDeflated() throws IOException {
        try (Chunks.Builder chunks = new Chunks.Builder(spool)) {
            long bytes = info().bytes();
            int size = Math.max(
                    1, info().type().isNumeric() ? info().type().valueType().bits() / 8 : 1);
            Pipeline.run(
                    (bytes + Storage.DEFLATE_CHUNK - 1) / Storage.DEFLATE_CHUNK,
                    settings.threads(),
                    1 << 20,
                    () -> new Pipeline.Worker() {
                        private byte[] chunk = new byte[0];

                        @Override
                        public void work(long task) throws IOException {
                            // A source is read in whole values, and those of three bytes straddle the chunks.
                            long from = task * Storage.DEFLATE_CHUNK;
                            long to = Math.min(bytes, from + Storage.DEFLATE_CHUNK);
                            int lead = (int) (from % size);
                            byte[] plain = new byte[(int) (to - from + lead + size - 1) / size * size];
                            source.read(from - lead, plain, 0, plain.length);
                            chunk = Deflate.compress(Arrays.copyOfRange(plain, lead, lead + (int) (to - from)));
                        }

                        @Override
                        public void deliver() throws IOException {
                            chunks.add(chunk);
                        }
                    });
            Region section = chunks.finish();
            if (section.size() < bytes) {
                store(Storage.DEFLATED, Region.EMPTY, section, section.size(), 0);
            }
        }
    }

    void storeConstant() throws IOException {
        RawValues value = new RawValues(info().type(), 1);
        value.fill(0, 1, scan().census().pattern());
        Region bytes = Region.of(Arrays.copyOf(value.bytes(), value.valueBytes()));
        store(Storage.CONSTANT, Region.EMPTY, bytes, bytes.size(), 0);
    }

    void store(Coding coding) throws IOException {
        Blocks blocks = coding.blocks();
        store(Storage.BLOCKS, spool.keep(coding.model()), Region.EMPTY, blocks.dataBytes(), blocks.blockBytes());
    }

    /** Stores blocks whose scheme has more to it than the file will hold. */
    void storeGiven(Blocks blocks) throws IOException {
        store(new Coding(blocks.scheme().toBytes(), blocks));
        given = blocks.scheme();
    }

    private void store(Storage storage, Region model, Region data, long dataBytes, int blockBytes) {
        this.storage = storage;
        this.model = model;
        this.data = data;
        this.dataBytes = dataBytes;
        this.blockBytes = blockBytes;
    }

    public Entry entry() {
        return new Entry(info(), isExact(), storage, model.size(), mask().size(), dataBytes, blockBytes);
    }

    public Region model() {
        return model;
    }

    public Region mask() {
        return input != null && (storage == Storage.BLOCKS || storage == Storage.CONSTANT)
                ? input.scan().mask()
                : Region.EMPTY;
    }

    /** The data section of a deflated or constant array. */
    public Region data() {
        return data;
    }

    /** The scheme as the decoder will read it. */
    public Scheme scheme() throws IOException {
        return given != null
                ? given
                : Schemes.read(model.read(0, (int) model.size()), info(), FormatVersion.CURRENT, null);
    }

    public OptionalDouble suspectedFill() {
        return input != null && storage == Storage.BLOCKS
                ? input.scan().census().suspectedFill()
                : OptionalDouble.empty();
    }
}
