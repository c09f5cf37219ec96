package io.fevq.codec;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.train.ModelTrainer;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.vector.Coders;
import io.fevq.codec.vector.VectorQuery;
import io.fevq.codec.vector.VectorScheme;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * Codes vectors of one width into a fixed number of bytes each, for stores that keep only the codes. A code depends on the model and its vector alone. Immutable and thread-safe; once warm, coding and scoring allocate nothing.
 *
 * <pre>{@code
 * VectorModel model = VectorModel.train(ArraySource.of("", sample, rows, width), 4);
 * byte[] code = new byte[model.bytesPerVector()];
 * model.encode(vector, 0, code, 0);
 * double score = model.scorer(query, Similarity.COSINE).score(code, 0);
 * }</pre>
 */
public final class VectorModel {

    final VectorScheme scheme;

    final Coders coders;

    private VectorModel(VectorScheme scheme) {
        this.scheme = scheme;
        coders = new Coders(scheme);
    }

    /** Trains at the default effort. See {@link #train(ArraySource, double, Effort)}. */
    public static VectorModel train(ArraySource vectors, double bits) throws IOException {
        return train(vectors, bits, Effort.DEFAULT);
    }

    /**
     * Trains on a bounded, evenly spread sample of an array's rows, on all processors. With few rows it learns less, down to nothing; {@link #directions} and {@link #trainingSnrDb} tell. Some thirty times the width is plenty.
     *
     * @param bits for each value, at most 16; a code is the whole bytes that this gives, and at least four
     * @throws IllegalArgumentException if the rate is out of range, or rows do not have 2 to 16,384 values
     */
    public static VectorModel train(ArraySource vectors, double bits, Effort effort) throws IOException {
        Settings settings = Settings.of(
                effort,
                Transform.PCA,
                Runtime.getRuntime().availableProcessors(),
                Kernels.forWork(4 * vectors.info().values()));
        return new VectorModel(ModelTrainer.train(vectors, bits, settings));
    }

    /** Returns the model that needs no training, at the default effort. */
    public static VectorModel untrained(int width, double bits) {
        return untrained(width, bits, Effort.DEFAULT);
    }

    /** Returns the model that needs no training: a rotation, which treats every vector as noise. The limits are those of training. */
    public static VectorModel untrained(int width, double bits, Effort effort) {
        return new VectorModel(ModelTrainer.untrained(width, bits, effort));
    }

    /**
     * Reads what {@link #save} wrote, to the stream's end. The stream is not closed.
     *
     * @throws BadFileException if it is foreign, too new or damaged
     */
    public static VectorModel load(InputStream in) throws IOException {
        return new VectorModel(VectorScheme.read(in));
    }

    /** Writes the model. The stream is not closed. */
    public void save(OutputStream out) throws IOException {
        out.write(scheme.toBytes());
    }

    /** Returns the number of values in a vector. */
    public int width() {
        return scheme.width();
    }

    /** Returns the size of every code. */
    public int bytesPerVector() {
        return scheme.codeBytes();
    }

    /** Returns the version of the format that the model and its codes are in. Only codes of version 2 can be shortlisted in a search. */
    public int version() {
        return scheme.version().number();
    }

    /** Returns how many principal directions were learned. */
    public int directions() {
        return scheme.format().transform() instanceof PcaModel pca ? pca.basis().rank() : 0;
    }

    /** Returns the SNR of the training vectors; none for a model that learned nothing. */
    public OptionalDouble trainingSnrDb() {
        return scheme.trainingSnr() == 0 ? OptionalDouble.empty() : OptionalDouble.of(scheme.trainingSnr());
    }

    /** Returns the checksum of the saved model, by which a store can tell which model its codes need. */
    public int checksum() {
        return scheme.checksum();
    }

    /**
     * Codes the vector at an offset into {@link #bytesPerVector} bytes. The zero vector's code is all zeros.
     *
     * @throws IllegalArgumentException if a value is NaN or infinite
     */
    public void encode(float[] vector, int offset, byte[] code, int codeOffset) {
        Objects.checkFromIndexSize(codeOffset, bytesPerVector(), code.length);
        requireFinite(vector, offset);
        try (Coders.Loan loan = coders.borrow()) {
            loan.coder.vector.copyFrom(vector, offset, width());
            loan.coder.encode(code, codeOffset);
        }
    }

    private void requireFinite(float[] vector, int offset) {
        Objects.checkFromIndexSize(offset, width(), vector.length);
        for (int i = 0; i < width(); i++) {
            if (!Float.isFinite(vector[offset + i])) {
                throw new IllegalArgumentException("value " + i + " of the vector is " + vector[offset + i]);
            }
        }
    }

    /**
     * Decodes the code at an offset into {@link #width} values. A vector of length one comes back at length one.
     *
     * @throws IllegalArgumentException if the bytes cannot be a code; codes have no checksum, so most damage goes unseen
     */
    public void decode(byte[] code, int codeOffset, float[] vector, int offset) {
        Objects.checkFromIndexSize(codeOffset, bytesPerVector(), code.length);
        Objects.checkFromIndexSize(offset, width(), vector.length);
        try (Coders.Loan loan = coders.borrow()) {
            loan.coder.decode(code, codeOffset);
            loan.coder.vector.copyTo(vector, offset);
        } catch (MalformedException fault) {
            throw notACode(fault);
        }
    }

    static IllegalArgumentException notACode(MalformedException fault) {
        return new IllegalArgumentException("not a code of this model: " + fault.getMessage(), fault);
    }

    /**
     * Prepares a query for scoring codes one by one. {@link VectorSearch} finds the nearest of many far sooner.
     *
     * @throws IllegalArgumentException if it has another width, or a value that is not finite
     */
    public Scorer scorer(float[] query, Similarity similarity) {
        if (query.length != width()) {
            throw new IllegalArgumentException(
                    "the query has " + query.length + " values, and the model is for " + width());
        }
        requireFinite(query, 0);
        return new Scorer(new VectorQuery(coders, query, 0, Objects.requireNonNull(similarity)));
    }

    /** One query, scored against codes without undoing their transform. Immutable and thread-safe. */
    public final class Scorer {
        private final VectorQuery query;

        private Scorer(VectorQuery query) {
            this.query = query;
        }

        /**
         * Returns what the decoded vector would score, to float precision.
         *
         * @throws IllegalArgumentException if the bytes cannot be a code
         */
        public double score(byte[] code, int codeOffset) {
            Objects.checkFromIndexSize(codeOffset, bytesPerVector(), code.length);
            try {
                return VectorQuery.score(query.similarity(), query.closeness(code, codeOffset));
            } catch (MalformedException fault) {
                throw notACode(fault);
            }
        }
    }

    @Override
    public String toString() {
        return "VectorModel[width " + width() + ", " + bytesPerVector() + " bytes a code, checksum "
                + HexFormat.of().toHexDigits(checksum()) + "]";
    }
}
