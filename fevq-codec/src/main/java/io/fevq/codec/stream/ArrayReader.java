package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.BadFileException;
import io.fevq.codec.DataType;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.PagedInput;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Storage;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.vector.ModelScheme;
import io.fevq.codec.vector.VectorScheme;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.SoftReference;
import java.util.HexFormat;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads any part of one stored array. Thread-safe. */
public final class ArrayReader {
    private final FormatVersion version;
    private final Entry entry;
    private final PagedInput body;
    private final long start;
    private final ReadOptions reading;

    /** Soft, because a file can hold thousands of arrays whose models and buffers would not all fit. */
    private volatile SoftReference<ArrayDecoder> decoder = new SoftReference<>(null);

    public ArrayReader(FormatVersion version, Entry entry, PagedInput body, long start, ReadOptions reading) {
        this.version = version;
        this.entry = entry;
        this.body = body;
        this.start = start;
        this.reading = reading;
    }

    public Entry entry() {
        return entry;
    }

    public String method() throws IOException {
        return entry.storage().hasBlocks()
                ? decoder().blocks().scheme().label()
                : entry.storage().label();
    }

    public Optional<Layout> layout() throws IOException {
        return entry.storage().hasBlocks()
                ? Optional.of(decoder().blocks().scheme().layout())
                : Optional.empty();
    }

    /** The blocks' sizes. */
    public LongSummaryStatistics blockSizes() throws IOException {
        LongSummaryStatistics sizes = new LongSummaryStatistics();
        if (entry.storage().hasBlocks()) {
            Blocks blocks = decoder().blocks();
            Blocks.Places places = blocks.places();
            try {
                for (long block = 0; block < blocks.scheme().layout().blocks(); block++) {
                    sizes.accept(places.end(block) - places.start(block));
                }
            } catch (MalformedException | BadFileException fault) {
                throw located(fault, "the index", 0);
            }
        }
        return sizes;
    }

    public void transferTo(long position, long length, OutputStream out) throws IOException {
        if (length == 0) {
            return;
        }
        if (!entry.storage().hasBlocks()) {
            transferExact(position, position + length, out);
            return;
        }
        ArrayDecoder blocks;
        try {
            blocks = decoder();
        } catch (BadFileException fault) {
            if (reading.listener() == null || fault.reason() != BadFileException.Reason.CORRUPT) {
                throw fault;
            }
            transferExact(position, position + length, out);
            return;
        }
        if (blocks.blocks().scheme() instanceof ModelScheme scheme && scheme.model() == null) {
            throw wrongModel(scheme, reading.model());
        }
        blocks.transferTo(position, length, out);
    }

    /** The codes of an array that was written with a vector model. */
    public Region codes(VectorScheme model) throws IOException {
        ModelScheme scheme = (ModelScheme) decoder().blocks().scheme();
        if (scheme.checksum() != model.checksum()) {
            throw wrongModel(scheme, model);
        }
        if (entry.storage() != Storage.BLOCKS || entry.blockBytes() != model.codeBytes()) {
            throw located(new MalformedException("its blocks are not codes"), "the model", 0);
        }
        return data();
    }

    private BadFileException wrongModel(ModelScheme scheme, @Nullable VectorScheme given) {
        return new BadFileException(
                BadFileException.Reason.WRONG_MODEL,
                body.fileOffset(start),
                "it needs the vector model with the checksum " + HexFormat.of().toHexDigits(scheme.checksum())
                        + (given == null
                                ? ", and none was given"
                                : ", and the one given has " + HexFormat.of().toHexDigits(given.checksum())));
    }

    Region mask() {
        return body.slice(start + entry.modelBytes(), entry.maskBytes());
    }

    Region data() {
        return body.slice(start + entry.modelBytes() + entry.maskBytes(), entry.dataBytes());
    }

    ReadOptions reading() {
        return reading;
    }

    private ArrayDecoder decoder() throws IOException {
        ArrayDecoder known = decoder.get();
        if (known == null) {
            try {
                Scheme scheme = Schemes.read(
                        body.read(start, (int) entry.modelBytes()), entry.info(), version, reading.model());
                Blocks blocks = new Blocks(
                        scheme,
                        entry.blockBytes(),
                        entry.dataBytes(),
                        entry.storage() == Storage.INDEXED ? data() : null);
                blocks.check();
                known = new ArrayDecoder(this, blocks);
            } catch (MalformedException | BadFileException fault) {
                throw located(fault, "the model", -entry.maskBytes() - entry.modelBytes());
            }
            decoder = new SoftReference<>(known);
        }
        return known;
    }

    /** Copies an array that is stored exactly, or makes up one whose model is lost. */
    private void transferExact(long from, long to, OutputStream out) throws IOException {
        ArrayInfo info = entry.info();
        boolean numeric = info.type().isNumeric();
        DataType type = numeric ? info.type().valueType() : DataType.of(DataType.Kind.UNSIGNED, 8);
        int size = type.bits() / 8;
        boolean deflated = entry.storage() == Storage.DEFLATED;
        int piece = deflated ? Storage.DEFLATE_CHUNK : (1 << 15) / size * size;
        RawValues buffer = new RawValues(type, (int) (Math.min(piece, info.bytes()) / size) + 1);
        MaskReader mask = new MaskReader(mask(), info.values());
        for (long first = from - from % piece; first < to; first += piece) {
            int count = (int) Math.min(piece, info.bytes() - first);
            int skipped = (int) Math.max(0, from - first);
            int wanted = (int) Math.min(count, to - first) - skipped;
            try {
                switch (entry.storage()) {
                    case VERBATIM -> data().read(first + skipped, buffer.bytes(), skipped, wanted);
                    case DEFLATED -> inflate(first / piece, buffer.bytes(), count);
                    case CONSTANT -> {
                        data().read(0, buffer.bytes(), 0, size);
                        buffer.fill(0, count / size, buffer.pattern(0));
                        mask.restore(first / size, count / size, buffer);
                    }
                    case BLOCKS, INDEXED, COPY -> throw new MalformedException("the model is lost");
                }
            } catch (MalformedException | BadFileException fault) {
                long bits = info.type().valueType().bits();
                lose(fault, 8 * (first + skipped) / bits, (8 * (first + skipped + wanted) + bits - 1) / bits, 0);
                buffer.fill(0, count / size + 1, deflated && piece % size != 0 ? 0 : buffer.lostPattern());
            }
            out.write(buffer.bytes(), skipped, wanted);
        }
    }

    private void inflate(long index, byte[] into, int count) throws IOException {
        long chunks = (entry.info().bytes() + Storage.DEFLATE_CHUNK - 1) / Storage.DEFLATE_CHUNK;
        byte[] bytes = Deflate.expand(new Chunks(data(), chunks).read(index, 2 * Storage.DEFLATE_CHUNK), count);
        MalformedException.require(bytes.length == count, "its deflated data is too short");
        System.arraycopy(bytes, 0, into, 0, count);
    }

    /** Throws for the loss of the values from {@code from} up to {@code to}, unless a listener takes it. */
    void lose(Exception fault, long from, long to, long dataOffset) throws BadFileException {
        long width = entry.info().rowValues();
        long firstRow = from / width;
        long endRow = Math.min(entry.info().rows(), (to + width - 1) / width);
        if (reading.listener() == null) {
            throw located(fault, "rows " + firstRow + ":" + endRow, dataOffset);
        }
        reading.listener().lost(entry.info(), firstRow, endRow);
    }

    private BadFileException located(Exception fault, String part, long dataOffset) {
        String name = entry.info().name();
        String place = "damaged in " + part + (name.isEmpty() ? "" : " of \"" + name + "\"");
        if (fault instanceof BadFileException known) {
            return new BadFileException(known.reason(), known.offset(), place + ": " + known.getMessage());
        }
        long offset = body.fileOffset(start + entry.modelBytes() + entry.maskBytes() + dataOffset);
        return new BadFileException(
                BadFileException.Reason.CORRUPT, offset, place + ", near byte " + offset + ": " + fault.getMessage());
    }
}
