package io.fevq.lucene;

import io.fevq.codec.scan.Scanner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.lucene.codecs.lucene90.IndexedDISI;
import org.apache.lucene.codecs.lucene95.OrdToDocDISIReaderConfiguration;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.RandomAccessInput;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.packed.DirectMonotonicReader;
import org.jspecify.annotations.Nullable;

/**
 * The codes of a field in a segment. They lie in tiles of 128, each with all its fronts and then all the rest, so that a
 * scan reads only what it needs.
 */
final class StoredCodes extends CodeValues {
    /** Part of the format. */
    static final int TILE_ROWS = 128;

    private final Place place;
    private final IndexInput data;
    private final RandomAccessInput codes;
    private final @Nullable DirectMonotonicReader docs;
    private final byte[] code;
    private final int frontBytes;

    /** What a segment's metadata says of a field. */
    record Place(
            FieldModel model,
            VectorSimilarityFunction similarity,
            int count,
            long start,
            long bytes,
            OrdToDocDISIReaderConfiguration docs) {}

    StoredCodes(Place place, IndexInput data) throws IOException {
        super(place.model, place.similarity);
        this.place = place;
        this.data = data;
        codes = data.randomAccessSlice(place.start, place.bytes);
        docs = place.docs.isDense() || place.docs.isEmpty() ? null : place.docs.getDirectMonotonicReader(data);
        code = new byte[scanner.codeBytes()];
        frontBytes = scanner.frontBytes();
    }

    /** Writes codes in tiles. */
    static final class Writer {
        private final IndexOutput out;
        private final int frontBytes;
        private final int restBytes;
        private final byte[] rests;
        private int rows;

        Writer(Scanner scanner, IndexOutput out) {
            this.out = out;
            frontBytes = scanner.frontBytes();
            restBytes = scanner.codeBytes() - frontBytes;
            rests = new byte[TILE_ROWS * restBytes];
        }

        void add(byte[] code) throws IOException {
            out.writeBytes(code, frontBytes);
            System.arraycopy(code, frontBytes, rests, rows * restBytes, restBytes);
            if (++rows == TILE_ROWS) {
                endTile();
            }
        }

        void endTile() throws IOException {
            out.writeBytes(rests, rows * restBytes);
            rows = 0;
        }
    }

    private long frontStart(int ord) {
        return tileStart(ord) + (long) (ord % TILE_ROWS) * frontBytes;
    }

    private long tileStart(int ord) {
        return (long) (ord - ord % TILE_ROWS) * code.length;
    }

    @Override
    byte[] front(int ord) throws IOException {
        codes.readBytes(frontStart(ord), code, 0, frontBytes);
        return code;
    }

    @Override
    byte[] code(int ord) throws IOException {
        int rows = Math.min(TILE_ROWS, place.count - Objects.checkIndex(ord, place.count) + ord % TILE_ROWS);
        int restBytes = code.length - frontBytes;
        codes.readBytes(
                tileStart(ord) + (long) rows * frontBytes + (long) (ord % TILE_ROWS) * restBytes,
                code,
                frontBytes,
                restBytes);
        return front(ord);
    }

    @Override
    void touch(int[] ords, int count) throws IOException {
        int sum = 0;
        for (int i = 0; i < count; i++) {
            long start = frontStart(ords[i]);
            sum += codes.readByte(start) + codes.readByte(start + frontBytes - 1);
        }
        // Stored, so that the compiler keeps the reads.
        code[0] = (byte) sum;
    }

    /** Reads the fronts of so many codes of one tile, from the given one on, into the start of an array. */
    void fronts(int ord, int count, byte[] into) throws IOException {
        codes.readBytes(frontStart(ord), into, 0, count * frontBytes);
    }

    @Override
    public int size() {
        return place.count;
    }

    @Override
    public StoredCodes copy() throws IOException {
        return new StoredCodes(place, data);
    }

    @Override
    public int ordToDoc(int ord) {
        return docs == null ? ord : (int) docs.get(ord);
    }

    @Override
    public @Nullable Bits getAcceptOrds(@Nullable Bits acceptDocs) {
        return docs == null ? acceptDocs : super.getAcceptOrds(acceptDocs);
    }

    @Override
    public DocIndexIterator iterator() {
        try {
            return docs == null
                    ? createDenseIterator()
                    : IndexedDISI.asDocIndexIterator(place.docs.getIndexedDISI(data));
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
